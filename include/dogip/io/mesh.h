#include <dogip/triangulation/mesh.h>

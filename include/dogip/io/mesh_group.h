#include <dogip/mesh/mesh_group.h>

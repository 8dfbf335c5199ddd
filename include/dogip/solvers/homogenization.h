#include <dogip/homogenization/homogenization.h>

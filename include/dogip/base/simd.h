#include <dogip/kernels/simd.h>

#include <dogip/coefficients/image.h>

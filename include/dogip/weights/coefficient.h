#include <dogip/coefficients/coefficient.h>

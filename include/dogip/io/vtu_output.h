#include <dogip/results/vtu_output.h>

#include <dogip/integration/integration_control.h>

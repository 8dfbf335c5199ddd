#include <dogip/mesh/fit_report.h>

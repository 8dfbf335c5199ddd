#ifndef dogip_applications_homogenize_unit_cell_h
#define dogip_applications_homogenize_unit_cell_h

#include "common/fit_settings.h"
#include <nlohmann/json.hpp>

#include "common/solver_settings.h"

namespace DoGIP::applications
{
  /** A periodic medium, as the options of dogip-homogenize describe it. Zero means not given. */
  struct UnitCell
  {
    std::string              image, output;
    unsigned int             dim = 0, n_intervals = 0, degree = 2;
    std::vector<std::string> diffusion;
    SolverSettings           settings;
    FitSettings              interface;
  };

  /** Compute its bounds, write its output, and return the figures under their JSON keys.
   * Collective. */
  nlohmann::ordered_json
  compute_bounds(const UnitCell &cell);
} // namespace DoGIP::applications

#endif

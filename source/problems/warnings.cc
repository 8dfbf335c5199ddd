#include <dogip/problems/warnings.h>

#include <iomanip>

#include "base/error.h"

namespace DoGIP
{
  bool
  is_inaccurate(const IntegrationReport &report, const double tolerance)
  {
    constexpr double margin = 10;
    return report.n_inaccurate_cells > 0 && report.estimated_error > margin * tolerance;
  }

  std::vector<std::string>
  warnings_of(const IntegrationReport &report, const double tolerance, const std::string &what)
  {
    std::vector<std::string> warnings;
    if (report.n_narrow_gaps > 0)
      warnings.push_back(internal::concatenate(
        "At about ", report.n_narrow_gaps,
        " places a hole is too narrow for the mesh. The material on its two sides "
        "shares DoFs there, so the hole conducts. Refine until it is two cells wide."));
    if (is_inaccurate(report, tolerance))
      warnings.push_back(internal::concatenate(
        "The integration of ", what, " did not reach its tolerance on ", report.n_inaccurate_cells,
        " cells; the estimated relative error there is up to ", report.estimated_error,
        ". A jump is integrated best as a smooth level set (--level-set)."));
    return warnings;
  }

  std::vector<std::string>
  warnings_of(const SolverReport &report)
  {
    std::vector<std::string> warnings;
    if (report.is_doubtful)
      warnings.push_back(internal::concatenate(
        std::setprecision(2), "Rounding errors make this answer doubtful: its estimated error is ",
        report.solution_error, " of the range of the solution, and ", report.energy_error,
        " of the energy. The usual causes are an extreme contrast or anisotropy, "
        "a part that is barely held, and a large offset in the boundary values."));
    if (report.imbalance > SolverOptions().max_imbalance)
      warnings.push_back(internal::concatenate(
        "Where nothing holds the solution, the loads must balance. They miss that by ",
        report.imbalance,
        " of their size. The mesh's geometry or the integration can explain so much, "
        "so this imbalance was removed."));
    return warnings;
  }
} // namespace DoGIP

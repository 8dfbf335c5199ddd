#ifndef dogip_problems_warnings_h
#define dogip_problems_warnings_h

#include <dogip/integration/integration_control.h>
#include <dogip/solvers/solver.h>

// What the reports of an integration and of a solve mean for a user, in whole sentences.

namespace DoGIP
{
  /** Whether an integration has missed its @p tolerance by more than its estimate of the error can
   * be off. */
  bool
  is_inaccurate(const IntegrationReport &report, double tolerance);

  /** Warnings if the integration of @p what is_inaccurate(), or has found holes that the mesh
   * cannot show. */
  std::vector<std::string>
  warnings_of(const IntegrationReport &report, double tolerance, const std::string &what);

  /** Warnings if rounding errors make an answer doubtful, or if loads that must balance did not. */
  std::vector<std::string>
  warnings_of(const SolverReport &report);
} // namespace DoGIP

#endif

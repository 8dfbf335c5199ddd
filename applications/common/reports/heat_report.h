#ifndef dogip_applications_common_reports_heat_report_h
#define dogip_applications_common_reports_heat_report_h

#include <dogip/drivers/transient.h>

#include "common/reports/run_report.h"
#include "common/reports/summary.h"

// The JSON and the summary of a HeatProblem. The functions for a whole run are collective.

namespace DoGIP::applications
{
  /** The JSON of a steady run. */
  template <int dim>
  nlohmann::ordered_json
  heat_report(const HeatProblem<dim>          &problem,
              const Estimate<HeatResult<dim>> &outcome,
              double                           mesh_seconds);

  /** The JSON of a run in time. */
  template <int dim>
  nlohmann::ordered_json
  transient_report(const HeatProblem<dim>     &problem,
                   const TransientResult<dim> &result,
                   double                      mesh_seconds);

  /** Add the figures of either to a summary. */
  void
  summarize_heat(const nlohmann::ordered_json &result, Summary &summary);
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_common_reports_run_report_h
#define dogip_applications_common_reports_run_report_h

#include <dogip/drivers/accuracy.h>

#include "common/reports/json_values.h"

// The part of a program's JSON that does not depend on its equation.

namespace DoGIP::applications
{
  /** The figures of a mesh's fit under their JSON keys. A mesh that was not fitted has none. */
  template <int dim>
  nlohmann::ordered_json
  fit_figures(const Mesh<dim> &mesh)
  {
    if (mesh.level_set.empty())
      return nlohmann::ordered_json::object();
    return {{"n_unfitted_cells", mesh.fit_report.n_unfitted_cells},
            {"worst_cell_quality", mesh.fit_report.worst_cell_quality}};
  }

  /** How the run of a result went, under the JSON keys. Collective. */
  template <int dim>
  nlohmann::ordered_json
  run_figures(const Result<dim> &result, double mesh_seconds);

  /** The integrals that all results have, under their JSON keys. */
  template <int dim>
  nlohmann::ordered_json
  integral_figures(const Result<dim> &result)
  {
    return {{"volume", result.volume},
            {"energy", result.energy},
            {"integral", result.integral.size() == 1 ? nlohmann::ordered_json(result.integral[0]) :
                                                       nlohmann::ordered_json(result.integral)},
            {"l2_norm", result.l2_norm}};
  }

  /**
   * The whole JSON of a run, but for the places of its figures. Collective.
   *
   * @param figures_of Gives the numbers of a result that have errors, under their JSON keys.
   */
  template <typename ResultType, typename Function>
  nlohmann::ordered_json
  report_of(const Estimate<ResultType> &outcome,
            const double                mesh_seconds,
            const Function             &figures_of)
  {
    nlohmann::ordered_json report = run_figures(outcome.values, mesh_seconds);
    report.update(figures_of(outcome.values));
    if (outcome.cycles.empty())
      return report;
    // JSON has no infinity, and so an infinite error is written as null.
    report.update(
      {{"errors", figures_of(outcome.errors)}, {"singularities", outcome.singularities}});
    for (const Cycle &cycle : outcome.cycles)
      report["cycles"].push_back({{"n_cells", cycle.n_cells},
                                  {"n_dofs", cycle.n_dofs},
                                  {"degree", cycle.degree},
                                  {"energy", cycle.energy},
                                  {"seconds", cycle.seconds}});
    if (!outcome.shortfall.empty())
      report["shortfall"] = outcome.shortfall;
    return report;
  }
} // namespace DoGIP::applications

#endif

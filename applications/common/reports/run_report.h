#ifndef dogip_applications_common_reports_run_report_h
#define dogip_applications_common_reports_run_report_h

#include <dogip/problems/problem.h>

#include "common/reports/json_values.h"

// The part of a program's output that does not depend on its equation.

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

  /** The line of a summary for the fit_figures() in a result, or nothing. */
  std::string
  fit_summary(const nlohmann::ordered_json &result);

  /** The figures of a result and of its run under their JSON keys, with an object for each of the
   * @p probes. Collective. */
  template <int dim>
  nlohmann::ordered_json
  run_figures(const Result<dim>                     &result,
              const std::vector<dealii::Point<dim>> &probes,
              double                                 mesh_seconds);

  /** The lines of a summary that show the run_figures() in a result. */
  std::string
  describe_run(const nlohmann::ordered_json &result);

  /** A line of a table: a title, and a number or a list of them. */
  std::string
  table_row(const std::string &title, const nlohmann::ordered_json &values);
} // namespace DoGIP::applications

#endif

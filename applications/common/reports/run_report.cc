#include "common/reports/run_report.h"

#include <dogip/kernels/simd.h>

#include <iomanip>

#include "common/console/console.h"

namespace DoGIP::applications
{
  namespace
  {
    nlohmann::ordered_json
    plan_figures(const SolverPlan &plan)
    {
      const std::array preconditioners = {"multigrid", "jacobi", "amg"};
      const std::array patches         = {"none", "strongly_anisotropic", "mildly_anisotropic",
                                          "whole_bodies"};
      return {{"description", plan.describe()},
              {"preconditioner", preconditioners.at(int(plan.preconditioner))},
              {"degrees", plan.degrees},
              {"uses_float", plan.uses_float},
              {"has_clusters", plan.has_clusters},
              {"patches", patches.at(int(plan.patches))},
              {"omits_patches", plan.omits_patches},
              {"is_cautious", plan.is_cautious}};
    }
  } // namespace

  std::string
  fit_summary(const nlohmann::ordered_json &result)
  {
    if (!result.contains("n_unfitted_cells"))
      return "";
    return concatenate(std::setprecision(2), "Fit          ", result["n_unfitted_cells"],
                       " cells not fitted, worst cell quality ",
                       result["worst_cell_quality"].get<double>(), '\n');
  }

  template <int dim>
  nlohmann::ordered_json
  run_figures(const Result<dim>                     &result,
              const std::vector<dealii::Point<dim>> &probes,
              const double                           mesh_seconds)
  {
    namespace MPI                         = dealii::Utilities::MPI;
    const DiscreteProblem<dim> &discrete  = *result.discrete;
    const SolverReport         &report    = result.solver_report;
    const auto [all_bytes, largest_bytes] = peak_memory_bytes();
    nlohmann::ordered_json figures        = {
             {"dim", dim},
             {"degree", discrete.options.degree},
             {"n_cells", discrete.mesh.triangulation->n_global_active_cells()},
             {"n_dofs", discrete.dof_handler.n_dofs()},
             {"n_ranks", MPI::n_mpi_processes(MPI_COMM_WORLD)},
             {"volume", result.volume},
             {"energy", result.energy},
             {"integral", result.integral.size() == 1 ? nlohmann::ordered_json(result.integral[0]) :
                                                        nlohmann::ordered_json(result.integral)},
             {"l2_norm", result.l2_norm},
             {"iterations", report.n_iterations},
             {"residual", report.residual},
             {"solver_error", std::max(report.solution_error, report.energy_error)},
             {"plan", plan_figures(report.plan)},
             {"imbalance", report.imbalance},
             {"n_cut_cells", discrete.integration_report.n_cut_cells},
             {"integration_error", discrete.integration_report.estimated_error},
             {"operator_bytes", MPI::sum(discrete.get_matrix().memory_consumption(), MPI_COMM_WORLD)},
             {"peak_memory_bytes", all_bytes},
             {"largest_rank_bytes", largest_bytes},
             {"simd", simd_instruction_set()},
             {"trilinos_back_end", trilinos_back_end()},
             {"seconds",
              {{"mesh", mesh_seconds}, {"setup", result.setup_seconds}, {"solve", result.solve_seconds}}}};
    figures.update(fit_figures(discrete.mesh));
    figures["probes"] = nlohmann::ordered_json::array();
    for (const dealii::Point<dim> &point : probes)
      figures["probes"].push_back({{"point", list_of(point)}});
    return figures;
  }

  std::string
  table_row(const std::string &title, const nlohmann::ordered_json &values)
  {
    std::string text = concatenate('\n', std::left, std::setw(12), title);
    for (const auto &value : values)
      text += concatenate(' ', std::left, std::setprecision(values.is_array() ? 7 : 12),
                          std::setw(values.is_array() ? 14 : 0),
                          value.is_number() ? value.get<double>() : INFINITY);
    return text.erase(text.find_last_not_of(' ') + 1);
  }

  std::string
  describe_run(const nlohmann::ordered_json &result)
  {
    const auto number = [&](const char *key) {
      return result[key].is_number() ? result[key].get<double>() : INFINITY;
    };
    const auto seconds = [&](const char *key) { return result["seconds"][key].get<double>(); };
    return concatenate(
      std::setprecision(3), "Mesh         ", result["n_cells"],
      result["dim"] == 2 ? " triangles" : " tetrahedra", " on ", result["n_ranks"],
      result["n_ranks"] == 1 ? " rank\n" : " ranks\n", fit_summary(result),
      result.contains("model") ? "Model        " + result["model"].get<std::string>() +
                                   "; forces and energy are per unit of thickness\n" :
                                 "",
      "Space        degree ", result["degree"], ", ", result["n_dofs"], " DoFs\n", "Operator     ",
      number("operator_bytes") / 1e6, " MB, ", result["simd"].get<std::string>(), '\n',
      "Integration  ", result["n_cut_cells"], " cut cells, estimated error ",
      number("integration_error"), '\n', "Plan         ",
      result["plan"]["description"].get<std::string>(), '\n', "Solver       ", result["iterations"],
      " iterations, residual ", number("residual"), ", estimated error ", number("solver_error"),
      '\n', "Seconds      mesh ", seconds("mesh"), ", setup ", seconds("setup"), ", solve ",
      seconds("solve"), '\n', table_row("Volume", result["volume"]),
      table_row("Energy", result["energy"]), table_row("Integral", result["integral"]),
      table_row("L2 norm", result["l2_norm"]));
  }

  template decltype(run_figures<2>) run_figures<2>;
  template decltype(run_figures<3>) run_figures<3>;
} // namespace DoGIP::applications

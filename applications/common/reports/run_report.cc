#include "common/reports/run_report.h"

#include <dogip/kernels/simd.h>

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
              {"is_cautious", plan.is_cautious},
              {"factorized_degree", plan.factorized_degree}};
    }
  } // namespace

  template <int dim>
  nlohmann::ordered_json
  run_figures(const Result<dim> &result,

              const double mesh_seconds)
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

    return figures;
  }

  template decltype(run_figures<2>) run_figures<2>;
  template decltype(run_figures<3>) run_figures<3>;
} // namespace DoGIP::applications

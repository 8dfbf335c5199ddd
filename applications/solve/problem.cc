#include "solve/problem.h"

#include <dogip/dogip.h>

#include "common/expression_fields.h"
#include "common/limits.h"
#include "common/load_mesh.h"

namespace DoGIP::applications
{
  namespace
  {

    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim>     &mesh,
             const Problem       &problem,
             const FitOptions<3> &fit,
             std::optional<Image> image,
             Stopwatch           &watch)
    {
      namespace MPI = dealii::Utilities::MPI;
      check_size(dim, problem.degree, mesh.triangulation->n_global_active_cells(),
                 problem.settings.preconditioner == "amg");
      for (const std::string &warning : mesh.warnings)
        warn(warning);
      const nlohmann::ordered_json fit_figures = report_fit(mesh, fit);
      const ExpressionFields<dim>  fields(mesh, problem.interface.level_set, std::move(image));
      const Coefficients<dim>      coefficients{fields.in_cells("diffusion", problem.diffusion, 1),
                                           fields.in_cells("reaction", problem.reaction, 0)};
      const auto [dirichlet, neumann] = fields.on_boundary(problem.dirichlet, problem.neumann);
      const Load<dim> load{fields.in_cells("source", problem.source, 0), neumann};
      fields.warn_if_unused();
      nlohmann::ordered_json seconds = {{"mesh", watch.lap()}};

      show_progress("Numbering the DoFs");
      dealii::DoFHandler<dim> dof_handler(*mesh.triangulation);
      distribute_dofs(dof_handler, FE_SimplexLagrange<dim>(problem.degree));
      Operator<dim> matrix;
      matrix.reinit(
        *mesh.mapping, dof_handler,
        make_constraints(*mesh.mapping, dof_handler, dirichlet, coefficients.material()),
        coefficients, problem.settings.operator_options());
      const IntegrationReport weights = matrix.get_integration_report();
      warn_if_inaccurate(weights, "the coefficients");
      const Coefficient<dim> material =
        weights.n_cells_with_holes > 0 ? coefficients.material() : Coefficient<dim>();
      typename Operator<dim>::VectorType rhs, solution, one;
      const IntegrationReport            data = matrix.compute_rhs(rhs, load);
      warn_if_inaccurate(data, "the right-hand side");

      show_progress("Setting up the preconditioner");
      SolverOptions options = problem.settings.solver_options();
      options.max_imbalance =
        std::clamp(10 * data.estimated_error + mesh.geometry_error, options.max_imbalance, 0.05);
      Solver<dim> solver(matrix, options);
      seconds["setup"]          = watch.lap();
      const SolverReport report = solver.solve(solution, rhs);
      seconds["solve"]          = watch.lap();
      warn_of_rounding(report);
      if (report.imbalance > SolverOptions().max_imbalance)
        warn(
          concatenate("Without a Dirichlet condition, sources and fluxes must balance. They miss "
                      "that by ",
                      report.imbalance,
                      " of their size. The mesh's geometry or the integration can explain so much, "
                      "so this imbalance was removed."));
      solver = {};

      if (!problem.output.empty())
        {
          show_progress("Writing " + problem.output);
          write_vtu<dim>(problem.output, *mesh.mapping, dof_handler,
                         {{{"u", &solution}}, {}, {}, material});
        }

      Operator<dim> mass;
      mass.reinit(matrix, {0., material.empty() ? 1. : material});
      mass.initialize_dof_vector(one);
      one                           = 1;
      nlohmann::ordered_json result = {
        {"dim", dim},
        {"degree", problem.degree},
        {"n_cells", mesh.triangulation->n_global_active_cells()},
        {"n_dofs", dof_handler.n_dofs()},
        {"n_ranks", MPI::n_mpi_processes(MPI_COMM_WORLD)},
        {"volume", mass.bilinear_form(one, one)},
        {"energy", report.energy},
        {"integral", mass.bilinear_form(one, solution)},
        {"l2_norm", std::sqrt(mass.bilinear_form(solution, solution))},
        {"iterations", report.n_iterations},
        {"residual", report.residual},
        {"solver_error", std::max(report.solution_error, report.energy_error)},
        {"imbalance", report.imbalance},
        {"n_cut_cells", std::max(weights.n_cut_cells, data.n_cut_cells)},
        {"integration_error", std::max(weights.estimated_error, data.estimated_error)},
        {"operator_bytes", MPI::sum(matrix.memory_consumption(), MPI_COMM_WORLD)},
        {"peak_memory_bytes", peak_memory_bytes().first},
        {"largest_rank_bytes", peak_memory_bytes().second},
        {"simd", simd_instruction_set()},
        {"seconds", seconds}};
      result.update(fit_figures);
      return result;
    }
  } // namespace

  nlohmann::ordered_json
  solve(const Problem &problem)
  {
    DOGIP_REQUIRE(!problem.mesh.empty(),
                  "--mesh is required: a file, square:N or cube:N. See dogip-solve --help.");
    check_degree(2, problem.degree);
    problem.settings.check();
    if (!problem.output.empty())
      check_output_path(problem.output, MPI_COMM_WORLD);

    Stopwatch                  watch;
    const std::optional<Image> image =
      problem.image.empty() ? std::optional<Image>() : read_image(problem.image, MPI_COMM_WORLD);
    std::vector<std::string> conditions = problem.dirichlet;
    conditions.insert(conditions.end(), problem.neumann.begin(), problem.neumann.end());
    const FitOptions<3> fit = problem.interface.options(problem.degree, conditions);
    return std::visit([&](const auto &mesh) { return solve_on(mesh, problem, fit, image, watch); },
                      load_mesh(problem.mesh, problem.degree, CellOrder::hilbert, fit));
  }
} // namespace DoGIP::applications

#include <dogip/drivers/steady.h>

#include "problems/discrete_modes.h"
#include "problems/messages.h"
#include "problems/steady_heat.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. Discretise a problem as the class @p Discrete does, solve it once, and
       * evaluate the solution. */
      template <typename Discrete, typename Stated, int dim>
      auto
      solve_steady(const Stated &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
      {
        const double start    = MPI_Wtime();
        const auto   discrete = std::make_shared<Discrete>(problem, mesh, options);
        const auto   elapsed  = [&] {
          return dealii::Utilities::MPI::max(MPI_Wtime() - start,
                                                discrete->matrix.get_mpi_communicator());
        };

        typename Discrete::VectorType solution;
        double                        setup_seconds = elapsed();
        linearize_at_solution(*discrete, solution, options.solver_options.tolerance);

        send(options.on_message, MessageKind::progress, "Setting up the preconditioner");
        setup_seconds -= elapsed();
        std::optional<Solver<dim>> solver(std::in_place, discrete->matrix,
                                          discrete->options.solver_options);
        setup_seconds += elapsed();
        const SolverReport report        = solver->solve(solution, discrete->rhs);
        const double       solve_seconds = elapsed() - setup_seconds;
        solver.reset();

        auto result          = discrete->evaluate(solution, report);
        result.discrete      = discrete;
        result.setup_seconds = setup_seconds;
        result.solve_seconds = solve_seconds;
        return result;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  HeatResult<dim>
  solve(const HeatProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::solve_steady<DiscreteHeatProblem<dim>>(problem, mesh, options);
  }

  template <int dim>
  ElasticResult<dim>
  solve(const ElasticProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::solve_steady<DiscreteElasticProblem<dim>>(problem, mesh, options);
  }

  template <int dim>
  ModalResult<dim>
  solve(const ModalProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::DiscreteModes<dim>(problem, mesh, options).solve();
  }

  template ModalResult<2>
  solve(const ModalProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template ModalResult<3>
  solve(const ModalProblem<3> &, const Mesh<3> &, const ProblemOptions &);
  template HeatResult<2>
  solve(const HeatProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template HeatResult<3>
  solve(const HeatProblem<3> &, const Mesh<3> &, const ProblemOptions &);
  template ElasticResult<2>
  solve(const ElasticProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template ElasticResult<3>
  solve(const ElasticProblem<3> &, const Mesh<3> &, const ProblemOptions &);
} // namespace DoGIP

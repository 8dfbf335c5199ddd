#include <dogip/drivers/steady.h>

#include "problems/messages.h"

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
        const auto   discrete = std::make_shared<const Discrete>(problem, mesh, options);
        const auto   elapsed  = [&] {
          return dealii::Utilities::MPI::max(MPI_Wtime() - start,
                                                discrete->matrix.get_mpi_communicator());
        };

        send(options.on_message, MessageKind::progress, "Setting up the preconditioner");
        std::optional<Solver<dim>>    solver(std::in_place, discrete->matrix,
                                             discrete->options.solver_options);
        const double                  setup_seconds = elapsed();
        typename Discrete::VectorType solution;
        const SolverReport            report        = solver->solve(solution, discrete->rhs);
        const double                  solve_seconds = elapsed() - setup_seconds;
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

  template HeatResult<2>
  solve(const HeatProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template HeatResult<3>
  solve(const HeatProblem<3> &, const Mesh<3> &, const ProblemOptions &);
  template ElasticResult<2>
  solve(const ElasticProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template ElasticResult<3>
  solve(const ElasticProblem<3> &, const Mesh<3> &, const ProblemOptions &);
} // namespace DoGIP

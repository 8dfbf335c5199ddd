#ifndef dogip_internal_drivers_steady_solve_h
#define dogip_internal_drivers_steady_solve_h

#include "problems/messages.h"
#include "problems/steady_heat.h"
#include "solvers/solution_span.h"

namespace DoGIP::internal
{
  /** Solves one steady problem after the other, and keeps the preconditioner and the solutions for
   * those that share the operator of the first. @p Discrete is the class of the discrete problems.
   */
  template <typename Discrete, int dim>
  class SteadySolves
  {
  public:
    /** Collective. Discretise a problem. */
    template <typename Stated>
    std::shared_ptr<Discrete>
    discretize(const Stated &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
    {
      start         = MPI_Wtime();
      auto discrete = std::make_shared<Discrete>(problem, mesh, options, first.get());
      first         = first ? first : discrete;
      return discrete;
    }

    /** Collective. Solve the problem that was last discretised, and evaluate the solution. After
     * the last, the preconditioner makes room for that. */
    typename Discrete::ResultType
    solve(const std::shared_ptr<Discrete> &discrete, const bool is_last)
    {
      const auto elapsed = [&] {
        return seconds_since(start, discrete->matrix.get_mpi_communicator());
      };
      const auto discretization_of = [](const Discrete &own) {
        return OperatorAccess::state(own.matrix)->discretization;
      };
      typename Discrete::VectorType solution;
      double                        setup_seconds = elapsed();
      linearize_at_solution(*discrete, solution, discrete->options.solver_options.tolerance);

      setup_seconds -= elapsed();
      const bool is_shared = discretization_of(*discrete) == discretization_of(*first);
      std::optional<Solver<dim>>  own_solver;
      std::optional<Solver<dim>> &solver = is_shared ? shared_solver : own_solver;
      if (!solver)
        {
          send(discrete->options.on_message, MessageKind::progress,
               "Setting up the preconditioner");
          solver.emplace(discrete->matrix, discrete->options.solver_options);
        }
      setup_seconds += elapsed();
      if (is_shared)
        solutions.guess(solution, discrete->rhs);
      const SolverReport report = solver->solve(solution, discrete->rhs);
      if (is_shared && !is_last)
        solutions.add(*discretization_of(*discrete)->layout, solution, discrete->rhs);
      const double solve_seconds = elapsed() - setup_seconds;
      if (is_last)
        solver.reset();

      auto result          = discrete->evaluate(solution, report);
      result.discrete      = discrete;
      result.setup_seconds = setup_seconds;
      result.solve_seconds = solve_seconds;
      return result;
    }

    std::shared_ptr<Discrete> first;

  private:
    std::optional<Solver<dim>> shared_solver;
    SolutionSpan               solutions;
    double                     start = 0;
  };
} // namespace DoGIP::internal

#endif

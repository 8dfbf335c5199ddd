#include "solvers/solver_state.h"

#include "coefficients/basic_fields.h"
#include "operators/integrate_load.h"
#include "solvers/iteration.h"

namespace DoGIP::internal
{
  SolverState::SolverState(std::shared_ptr<const OperatorState<double>> operator_state,
                           const SolverOptions                         &options,
                           LevelLayouts                                 layouts)
    : matrix(std::move(operator_state))
    , preconditioner(matrix, options, std::move(layouts))
  {
    if (matrix.null_space->size() == 0)
      return;
    basis_integrals.resize(matrix.layout.n_owned);
    for (unsigned int c = 0; c < matrix.layout.n_components; ++c)
      integrate_load(*matrix.state->discretization, matrix.state->holes,
                     {make_constant_field(Value::scalar(1))}, matrix.state->control, Slots::plain,
                     basis_integrals.data(), c);
  }

  SolverReport
  SolverState::solve(double *solution, const double *rhs, const SolverOptions &options)
  {
    LinearSystem system(matrix, rhs, options.max_imbalance);
    system.try_guess(solution);
    const IterationResult result = iterate(matrix, preconditioner, system, options);
    system.get_solution(solution);
    if (matrix.null_space->size() > 0)
      {
        matrix.null_space->remove_means(solution, basis_integrals);
        system.distribute_constraints(solution);
      }
    AssertThrow(result.failure.empty(), ExcNoConvergence(result.report.n_iterations,
                                                         result.report.residual, result.failure));
    return result.report;
  }
} // namespace DoGIP::internal

#include <dogip/solvers/solver.h>

#include "operators/vector_access.h"
#include "solvers/solver_state.h"

namespace DoGIP
{
  template <int dim>
  Solver<dim>::Solver(const Operator<dim> &matrix, const AdditionalData &additional_data)
  {
    initialize(matrix, additional_data);
  }

  template <int dim>
  void
  Solver<dim>::initialize(const Operator<dim> &new_matrix, const AdditionalData &additional_data)
  {
    DOGIP_REQUIRE(additional_data.tolerance >= 0 && additional_data.tolerance < 1,
                  "The solver's tolerance must lie between 0 and 1, but is ",
                  additional_data.tolerance, '.');
    state = std::make_shared<internal::SolverState>(
      internal::OperatorAccess::state(new_matrix), additional_data,
      state ? state->layouts : internal::LevelLayouts());
    matrix  = &new_matrix;
    options = additional_data;
  }

  template <int dim>
  template <typename Vector>
  SolverReport
  Solver<dim>::solve(Vector &solution, const Vector &rhs)
  {
    DOGIP_REQUIRE(state != nullptr, "The solver is empty. Call initialize() first.");
    if (state->matrix != internal::OperatorAccess::state(*matrix))
      initialize(*matrix, AdditionalData(options));
    internal::result_entries(solution, state->matrix->layout());
    const auto [result, argument] =
      internal::checked_entries(solution, rhs, state->matrix->layout());
    return state->solve(result, argument, options);
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define DOGIP_INSTANTIATE_SOLVE(Vector)                                                            \
  template SolverReport Solver<2>::solve(Vector &, const Vector &);                                \
  template SolverReport Solver<3>::solve(Vector &, const Vector &)
  // NOLINTEND(bugprone-macro-parentheses)

  template class Solver<2>;
  template class Solver<3>;
  DOGIP_INSTANTIATE_SOLVE(internal::DistributedVector<double>);
  DOGIP_INSTANTIATE_SOLVE(dealii::Vector<double>);
  DOGIP_INSTANTIATE_SOLVE(dealii::TrilinosWrappers::MPI::Vector);
} // namespace DoGIP

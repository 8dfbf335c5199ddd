#include <dogip/solvers/solver.h>

#include "dofs/vector_access.h"
#include "solvers/iteration.h"
#include "solvers/trilinos/back_end.h"
#include "solvers/trilinos_turn.h"

namespace DoGIP
{

  namespace internal
  {
    namespace
    {
      void
      check_tolerance(const double tolerance)
      {
        DOGIP_REQUIRE(tolerance >= 0 && tolerance < 1,
                      "The solver's tolerance must lie between 0 and 1, but is ", tolerance, '.');
      }
    } // namespace
  }   // namespace internal

  std::string
  trilinos_back_end()
  {
    return internal::TrilinosMatrix::package;
  }

  template <int dim>
  Solver<dim>::Solver(const Operator<dim> &matrix, const AdditionalData &additional_data)
  {
    initialize(matrix, additional_data);
  }

  template <int dim>
  void
  Solver<dim>::initialize(const Operator<dim> &new_matrix, const AdditionalData &additional_data)
  {
    internal::check_tolerance(additional_data.tolerance);
    const auto                  &operator_state = internal::OperatorAccess::state(new_matrix);
    const internal::TrilinosTurn turn(operator_state->layout().communicator());

    preconditioner = std::make_shared<internal::PlannedPreconditioner>(
      operator_state, internal::request_of(additional_data), preconditioner.get());
    matrix  = &new_matrix;
    options = additional_data;
  }

  template <int dim>
  void
  Solver<dim>::set_tolerance(const double tolerance)
  {
    internal::check_tolerance(tolerance);
    options.tolerance = tolerance;
  }

  template <int dim>
  template <typename Vector>
  SolverReport
  Solver<dim>::solve(Vector &solution, const Vector &rhs)
  {
    DOGIP_REQUIRE(preconditioner != nullptr, "The solver is empty. Call initialize() first.");
    const internal::TrilinosTurn turn(preconditioner->matrix.layout.communicator());
    if (const auto &state = internal::OperatorAccess::state(*matrix);
        preconditioner->matrix.state != state)
      preconditioner = std::make_shared<internal::PlannedPreconditioner>(
        state, preconditioner->get_request(), preconditioner.get(), options.keeps_preconditioner);
    else if (preconditioner->is_worn())
      preconditioner->fall_back();
    const internal::DoFLayout &layout   = preconditioner->matrix.layout;
    double *const              result   = internal::result_entries(solution, layout);
    const double              *argument = nullptr;
    internal::collectively(layout.communicator(), [&] {
      internal::check_distinct(solution, rhs);
      argument = internal::owned_entries(rhs, layout);
    });
    return internal::solve_system(*preconditioner, result, argument, options);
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

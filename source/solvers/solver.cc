#include <dogip/solvers/solver.h>

#include "dofs/vector_access.h"
#include "solvers/solver_state.h"
#include "solvers/trilinos/back_end.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. Take this thread's turn with Trilinos. */
      std::unique_lock<std::recursive_mutex>
      lock_trilinos(const DoFLayout &layout)
      {
        if (layout.partitioner->n_mpi_processes() == 1)
          return std::unique_lock(trilinos_mutex());
        std::unique_lock lock(trilinos_mutex(), std::try_to_lock);
        collectively(layout.communicator(), [&] {
          if (!lock)
            fail("Another thread is running a Solver. Solvers on several ranks must run one after "
                 "the other.");
        });
        return lock;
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
    DOGIP_REQUIRE(additional_data.tolerance >= 0 && additional_data.tolerance < 1,
                  "The solver's tolerance must lie between 0 and 1, but is ",
                  additional_data.tolerance, '.');
    const auto &operator_state = internal::OperatorAccess::state(new_matrix);
    const auto  lock           = internal::lock_trilinos(operator_state->layout());
    state   = std::make_shared<internal::SolverState>(operator_state, additional_data,
                                                    state ? state->preconditioner.layouts :
                                                              internal::LevelLayouts());
    matrix  = &new_matrix;
    options = additional_data;
  }

  template <int dim>
  template <typename Vector>
  SolverReport
  Solver<dim>::solve(Vector &solution, const Vector &rhs)
  {
    DOGIP_REQUIRE(state != nullptr, "The solver is empty. Call initialize() first.");
    const auto lock = internal::lock_trilinos(state->matrix.layout);
    if (state->matrix.state != internal::OperatorAccess::state(*matrix))
      initialize(*matrix, AdditionalData(options));
    const internal::DoFLayout &layout   = state->matrix.layout;
    double *const              result   = internal::result_entries(solution, layout);
    const double              *argument = nullptr;
    internal::collectively(layout.communicator(), [&] {
      internal::check_distinct(solution, rhs);
      argument = internal::owned_entries(rhs, layout);
    });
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

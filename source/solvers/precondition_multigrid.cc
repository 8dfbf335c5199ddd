#include <dogip/solvers/precondition_multigrid.h>

#include "dofs/vector_access.h"
#include "solvers/planned_preconditioner.h"
#include "solvers/trilinos_turn.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. Apply a preconditioner to any vector, in the units of the operator. @p dst may
       * be @p src. */
      void
      apply_to_any_vector(const PlannedPreconditioner &preconditioner,
                          double                      *dst,
                          const double                *src)
      {
        const ScaledMatrix &matrix = preconditioner.matrix;
        const DoFLayout    &layout = matrix.layout;
        // The cycle ignores the same entries and modes in its argument that it clears in its
        // result, which makes it symmetric.
        LargeArray<double> residual(src, src + layout.n_owned), correction(layout.n_owned);
        layout.for_owned_constrained([&](const std::uint32_t dof) { residual[dof] = 0; });
        for (const std::uint32_t dof : matrix.void_dofs)
          residual[dof] = 0;
        matrix.null_space->project_residual(residual.data());
        const double unit = matrix.normalize(residual);
        preconditioner.apply(correction.data(), residual.data());
        layout.for_owned_free(
          [&](const std::uint32_t dof) { dst[dof] = correction[dof] * unit * matrix.factor; });
        layout.for_owned_constrained([&](const std::uint32_t dof) { dst[dof] = src[dof]; });
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  PreconditionMultigrid<dim>::initialize(const Operator<dim>  &new_matrix,
                                         const AdditionalData &additional_data)
  {
    using namespace internal;
    const auto        &operator_state = OperatorAccess::state(new_matrix);
    const TrilinosTurn turn(operator_state->layout().communicator());
    const PlanRequest  request{Preconditioner::multigrid, additional_data.cluster_contrast,
                              additional_data.allows_float, additional_data.factor_memory};
    state  = std::make_shared<PlannedPreconditioner>(operator_state, request, state.get());
    matrix = new_matrix;
  }

  template <int dim>
  void
  PreconditionMultigrid<dim>::clear()
  {
    state.reset();
    matrix.clear();
  }

  template <int dim>
  const internal::PlannedPreconditioner &
  PreconditionMultigrid<dim>::get_state() const
  {
    DOGIP_REQUIRE(state != nullptr, "The preconditioner is empty. Call initialize() first.");
    return *state;
  }

  template <int dim>
  SolverPlan
  PreconditionMultigrid<dim>::get_plan() const
  {
    return get_state().get_plan();
  }

  template <int dim>
  template <typename Vector>
  void
  PreconditionMultigrid<dim>::vmult(Vector &dst, const Vector &src) const
  {
    using namespace internal;
    const DoFLayout   &layout = get_state().matrix.layout;
    const TrilinosTurn turn(layout.communicator());
    double            *result   = nullptr;
    const double      *argument = nullptr;
    collectively(layout.communicator(), [&] {
      result   = writable_entries(dst, layout);
      argument = owned_entries(src, layout);
    });
    apply_to_any_vector(*state, result, argument);
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define DOGIP_INSTANTIATE_CYCLE(Vector)                                                            \
  template void PreconditionMultigrid<2>::vmult(Vector &, const Vector &) const;                   \
  template void PreconditionMultigrid<3>::vmult(Vector &, const Vector &) const
  // NOLINTEND(bugprone-macro-parentheses)

  template class PreconditionMultigrid<2>;
  template class PreconditionMultigrid<3>;
  DOGIP_INSTANTIATE_CYCLE(internal::DistributedVector<double>);
  DOGIP_INSTANTIATE_CYCLE(dealii::Vector<double>);
  DOGIP_INSTANTIATE_CYCLE(dealii::TrilinosWrappers::MPI::Vector);
} // namespace DoGIP

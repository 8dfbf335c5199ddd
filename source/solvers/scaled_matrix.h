#ifndef dogip_internal_solvers_scaled_matrix_h
#define dogip_internal_solvers_scaled_matrix_h

#include "operators/operator_state.h"
#include "solvers/analysis/null_space.h"
#include "solvers/analysis/stiff_islands.h"

namespace DoGIP::internal
{
  /**
   * An operator as the solver sees it: times a power of two that brings its diagonal around one, so
   * that nothing depends on the units, and with what is known of its weak spots.
   */
  struct ScaledMatrix
  {
    /** Collective. @throws ExcInvalidInput if a diagonal entry is zero or overflows. */
    explicit ScaledMatrix(std::shared_ptr<const OperatorState<double>> operator_state);

    /** Collective. The product on the unconstrained DoFs, orthogonal to the null space. */
    void
    apply(double *dst, const double *src) const;

    /** Whether all DoFs and all directions are about equally stiff, so that no error can hide. */
    bool
    is_uniform() const;

    const std::shared_ptr<const OperatorState<double>> state;
    const DoFLayout                                   &layout;
    const CellOperator<double>                        &cell_operator;

    double factor = 1;
    /** With the factor. Constrained DoFs have a one. */
    std::vector<double> diagonal;
    /** The greatest entry of an unconstrained DoF over the least. */
    double spread = 1;
    /** The greatest jump inside a cell. */
    double cell_contrast = 1;

    /** Without the factor. */
    const StiffnessRange        stiffness;
    std::optional<NullSpace>    null_space;
    std::optional<StiffIslands> islands;

  private:
    /** Collective. Check the diagonal, and find the factor. */
    void
    scale_diagonal();
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_scaled_matrix_h
#define dogip_internal_solvers_scaled_matrix_h

#include "operators/operator_state.h"
#include "solvers/analysis/null_space.h"
#include "solvers/analysis/stiff_islands.h"
#include "solvers/analysis/vector_operations.h"
#include "solvers/policy/plan.h"

namespace DoGIP::internal
{
  /**
   * An operator as the solver sees it: times a power of two that brings its diagonal around one, so
   * that nothing depends on the units, and with what is known of its weak spots.
   */
  struct ScaledMatrix
  {
    /** Collective. Cells with a greater contrast than @p cluster_contrast inside them count as in
     * need of clusters.
     * @throws ExcInvalidInput if the matrix vanishes or overflows. */
    ScaledMatrix(std::shared_ptr<const OperatorState<double>> operator_state,
                 double                                       cluster_contrast);

    /** Collective. The product on the unconstrained DoFs, with the stiffening, orthogonal to the
     * null space. */
    void
    apply(double *dst, const double *src) const;

    /** Collective. Scale a residual so that no product of a cycle or of CG leaves the range of
     * float. Returns its unit. */
    double
    normalize(LargeArray<double> &residual) const;

    /**
     * Collective. The range of value(dof) over the nodes in the material. The other DoFs of a cut
     * cell only continue the solution, and the less of the cell is filled, the less they are
     * determined.
     */
    template <typename Function>
    Interval
    range_in_material(const Function &value) const
    {
      Interval range;
      for (std::uint32_t i = 0; i < layout.n_owned; ++i)
        if (state->holes.has_material_at(i))
          range.include(value(i));
      range = over_all_ranks(range, layout.communicator());
      return range.length() >= 0 ? range : range_of(layout, value);
    }

    const std::shared_ptr<const OperatorState<double>> state;
    const DoFLayout                                   &layout;
    const CellOperator<double>                        &cell_operator;

    double factor = 1;
    /** The diagonal, with the factor. Constrained and void DoFs have a one. */
    std::vector<double> diagonal;

    /** The owned, unconstrained DoFs whose cells all lie in holes. */
    std::vector<std::uint32_t> void_dofs;
    /**
     * Raises the diagonal in cells that a hole cuts, by about their rounding errors, as the
     * preconditioner does. Some functions there have less energy than that, and CG would chase them
     * for hundreds of iterations. True residuals are computed without it, so it changes no result.
     */
    std::vector<std::pair<std::uint32_t, double>> stiffening;

    /** About the least stiffness of the material in any direction, without the factor. */
    double least_stiffness = 0;

    /** The extremes of the cells' stiffnesses, without the factor. */
    const StiffnessRange        stiffness;
    std::optional<NullSpace>    null_space;
    std::optional<StiffIslands> islands;
    /** The integrals of the basis functions, if there is a null space whose means must be fixed. */
    std::vector<double> basis_integrals;
    /** What the choice of a preconditioner depends on. */
    MatrixFacts facts;

  private:
    /** Collective. Check the diagonal, and find the factor. */
    void
    scale_diagonal();
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_analysis_cell_stiffness_h
#define dogip_internal_solvers_analysis_cell_stiffness_h

#include "geometry/cell.h"
#include "operators/cell_operator.h"

namespace DoGIP::internal
{
  /**
   * The operator on one cell, restricted to linear functions. It tells the preconditioners how
   * stiff the cell is and in which directions, whether its shape or its coefficient is the cause.
   */
  struct CellStiffness
  {
    /** The energy of the linear function with these values at the vertices, without reaction. */
    double
    energy(const Barycentric &values) const;

    /** The trace of the matrix K of energy(). */
    double
    trace() const;

    /**
     * The mean of K's non-zero eigenvalues times the mean of their inverses. It is 1 on a regular
     * simplex with a scalar coefficient, and about a quarter of the extreme ratio where that is
     * large.
     */
    double
    anisotropy() const;

    /**
     * If the stiff directions of an anisotropic cell are spanned by edges, the pairs of vertices of
     * those edges. Otherwise nothing.
     */
    std::vector<std::pair<unsigned int, unsigned int>>
    stiff_edges() const;

    unsigned int dim;
    /** The integral of |det J| J⁻¹MJ⁻ᵀ over the reference cell. */
    Components metric;
    /** The integral of the reaction coefficient. */
    double reaction;
  };

  /** Call visit(cell, stiffness) for each cell. */
  void
  for_each_stiffness(const CellOperator<double>                                     &cell_operator,
                     const std::function<void(unsigned int, const CellStiffness &)> &visit);

  /**
   * The extremes of CellStiffness over the cells of all ranks. Cells without diffusion do not
   * count.
   */
  struct StiffnessRange
  {
    /** Collective. Look at all cells of an operator. */
    explicit StiffnessRange(const CellOperator<double> &cell_operator);

    /** The least and the greatest CellStiffness::trace(). */
    double lowest = HUGE_VAL, highest = 0;
    /** The greatest CellStiffness::anisotropy(), and the mean of its root. */
    double anisotropy = 1, mean_aspect = 1;
    /** The least ratio of reaction to trace. */
    double reaction_share = HUGE_VAL;
    /** Whether any cell has a reaction, and whether any has an anisotropy that is only mild. */
    bool has_reaction = false, has_mild_anisotropy = false;
  };
} // namespace DoGIP::internal

#endif

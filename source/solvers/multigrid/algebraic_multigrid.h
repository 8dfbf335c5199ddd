#ifndef dogip_internal_solvers_multigrid_algebraic_multigrid_h
#define dogip_internal_solvers_multigrid_algebraic_multigrid_h

#include "dofs/discretization.h"
#include "operators/cell_operator.h"
#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  /** The assembled matrix of an operator, and V-cycles of ML or MueLu for it. */
  class AlgebraicMultigrid
  {
  public:
    /** Collective. The matrix is @p factor times the operator, on these @p cells. Once it is
     * assembled, @p release_operator is called, if it is set. */
    AlgebraicMultigrid(const CellOperator<double>  &cell_operator,
                       double                       factor,
                       const Plan                  &plan,
                       const CellList              &cells,
                       const std::function<void()> &release_operator = {});

    /** Apply the AMG approximation of the inverse matrix to @p src. */
    void
    apply(double *dst, const double *src) const;

    /** The product with the matrix, which is made regular, and so differs from the operator. */
    void
    multiply(double *dst, const double *src) const;

  private:
    std::unique_ptr<TrilinosMatrix> matrix;
    /**
     * The square roots of the diagonal, which form the diagonal matrix S. Trilinos gets S⁻¹AS⁻¹,
     * which has no units.
     */
    std::vector<double>         scales;
    mutable std::vector<double> scaled;
  };
} // namespace DoGIP::internal

#endif

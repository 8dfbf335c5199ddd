#ifndef dogip_internal_solvers_algebraic_multigrid_h
#define dogip_internal_solvers_algebraic_multigrid_h

#include "operators/cell_operator.h"

namespace DoGIP::internal
{
  /** The assembled matrix of an operator, and V-cycles of Trilinos ML for it. */
  class AlgebraicMultigrid
  {
  public:
    /** Collective. The matrix is @p factor times the operator, which should make it of order one.
     */
    AlgebraicMultigrid(const CellOperator<double> &cell_operator,
                       double                      factor,
                       unsigned int                n_cycles = 1);

    ~AlgebraicMultigrid();

    /** Approximate the inverse of the scaled matrix. */
    void
    apply(double *dst, const double *src) const;

    /** The product with the scaled matrix. Where the operator is singular, that matrix is not. */
    void
    multiply(double *dst, const double *src) const;

  private:
    struct Trilinos;
    std::unique_ptr<Trilinos> trilinos;
  };
} // namespace DoGIP::internal

#endif

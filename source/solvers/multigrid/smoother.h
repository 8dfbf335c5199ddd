#ifndef dogip_internal_solvers_multigrid_smoother_h
#define dogip_internal_solvers_multigrid_smoother_h

#include "solvers/multigrid/cluster_solver.h"

namespace DoGIP::internal
{
  /**
   * Damps the error that a lower degree cannot represent, by Chebyshev's iteration. Its inner
   * preconditioner is the inverse diagonal, or exact solves where there are clusters.
   */
  template <typename Number>
  class Smoother
  {
  public:
    /**
     * Collective. Set up the Chebyshev iteration. @p clusters may be null, and must be null for
     * `float`.
     */
    Smoother(const CellOperator<Number>          &matrix,
             const std::vector<Number>           &diagonal,
             std::unique_ptr<const ClusterSolver> clusters,
             const SmootherPlan                  &plan);

    /**
     * Collective. Smooth the error of @p solution. With @p from_zero the iteration starts from
     * zero, and @p solution need not be initialised.
     */
    void
    smooth(Number *solution, const Number *rhs, bool from_zero);

  private:
    void
    precondition(Number *dst, const Number *src) const;

    /** Estimate the largest eigenvalue of the preconditioned matrix from below. */
    double
    largest_eigenvalue(unsigned int n_iterations);

    const CellOperator<Number>                &matrix;
    const std::unique_ptr<const ClusterSolver> clusters;
    LargeArray<Number>                         inverse_diagonal, product, update, correction;
    /** For each step, the factors of the last update and of the preconditioned residual. */
    std::vector<std::pair<Number, Number>> steps;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_applications_bench_matrix_free_multigrid_h
#define dogip_applications_bench_matrix_free_multigrid_h

#include "bench/method.h"

namespace DoGIP::applications
{
  struct PeerPreconditioner
  {
    std::function<void(Vector &, const Vector &)> vmult;
  };

  /**
   * Polynomial multigrid on MatrixFree levels in float, as in step-75: Chebyshev smoothing on the
   * degrees k, k/2, ..., and AMG on degree 1, for elasticity with the rigid motions. The levels
   * share one MatrixFree, so that the transfers use its batches and its SIMD width too.
   */
  template <int dim>
  PeerPreconditioner
  make_matrix_free_multigrid(const Workload<dim> &workload);
} // namespace DoGIP::applications

#endif

#ifndef dogip_internal_solvers_conjugate_gradients_h
#define dogip_internal_solvers_conjugate_gradients_h

#include <functional>

#include "operators/dof_layout.h"

namespace DoGIP::internal
{
  /** A linear map between arrays of owned entries: (result, argument). */
  using LinearMap = std::function<void(double *, const double *)>;

  /**
   * Collective. Run Belos' CG from a zero guess until its own residual has fallen by @p reduction,
   * or it breaks down, and return the number of iterations. The caller checks the true residual.
   */
  unsigned int
  run_conjugate_gradients(const DoFLayout &layout,
                          const LinearMap &matrix,
                          const LinearMap &preconditioner,
                          double          *solution,
                          const double    *rhs,
                          double           reduction,
                          unsigned int     max_iterations);
} // namespace DoGIP::internal

#endif

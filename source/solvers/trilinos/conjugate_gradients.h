#ifndef dogip_internal_solvers_trilinos_conjugate_gradients_h
#define dogip_internal_solvers_trilinos_conjugate_gradients_h

#include <mutex>

#include "solvers/analysis/vector_operations.h"

namespace DoGIP::internal
{
  /** Sees CG's own residual and its preconditioned form, and returns whether to stop. */
  using IterationMonitor = std::function<bool(const double *residual, const double *correction)>;

  /**
   * Collective. Run Belos' CG from a zero guess, until @p monitor stops it or it meets a direction
   * whose energy is not positive. The monitor is called before each iteration.
   */
  void
  run_conjugate_gradients(const DoFLayout        &layout,
                          const LinearMap        &matrix,
                          const LinearMap        &preconditioner,
                          double                 *solution,
                          const double           *rhs,
                          const IterationMonitor &monitor);

  /** ML and Belos keep global state, so only the thread that holds this may call them. */
  std::recursive_mutex &
  trilinos_mutex();
} // namespace DoGIP::internal

#endif

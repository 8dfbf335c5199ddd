#ifndef dogip_internal_solvers_eigen_block_iteration_h
#define dogip_internal_solvers_eigen_block_iteration_h

#include "solvers/eigen/pencil.h"
#include "solvers/planned_preconditioner.h"

namespace DoGIP::internal
{
  /**
   * Collective. Improve a block of vectors by LOBPCG, until the estimated relative errors of the
   * lowest eigenvalues are within the tolerance. The preconditioner turns to sturdier stages as it
   * does for CG.
   *
   * @param vectors The @p n_known vectors of the null space, then the @p n_wanted, and then some
   * more that speed those up.
   * @throws ExcNoConvergence
   */
  SolverReport
  iterate_on_block(const Pencil          &pencil,
                   PlannedPreconditioner &preconditioner,
                   unsigned int           n_known,
                   unsigned int           n_wanted,
                   const SolverOptions   &options,
                   Block                 &vectors);
} // namespace DoGIP::internal

#endif

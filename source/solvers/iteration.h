#ifndef dogip_internal_solvers_iteration_h
#define dogip_internal_solvers_iteration_h

#include <dogip/solvers/solver.h>

#include "solvers/planned_preconditioner.h"

namespace DoGIP::internal
{
  /**
   * Collective. Solve with the preconditioner's matrix, from the first guess in @p solution. CG
   * runs in passes until the residual and the estimated errors are small, or rounding keeps them
   * from falling. doc/method.md, "When CG stops", gives the rules.
   *
   * @throws ExcNoConvergence with the last approximation in @p solution.
   */
  SolverReport
  solve_system(PlannedPreconditioner &preconditioner,
               double                *solution,
               const double          *rhs,
               const SolverOptions   &options);
} // namespace DoGIP::internal

#endif

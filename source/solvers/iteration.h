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
   * @param least_reduction The residual of the first guess must fall by this factor, even if it is
   * within the tolerance.
   * @throws ExcNoConvergence with the last approximation in @p solution.
   */
  SolverReport
  solve_system(PlannedPreconditioner &preconditioner,
               double                *solution,
               const double          *rhs,
               SolverOptions          options,
               double                 least_reduction = 1);
} // namespace DoGIP::internal

#endif

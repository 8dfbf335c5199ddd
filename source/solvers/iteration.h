#ifndef dogip_internal_solvers_iteration_h
#define dogip_internal_solvers_iteration_h

#include "solvers/linear_system.h"
#include "solvers/preconditioner_ladder.h"

namespace DoGIP::internal
{
  /** How a solve has ended. */
  struct IterationResult
  {
    SolverReport report;
    /** Why it did not converge. Empty if it did. */
    std::string failure;
  };

  /**
   * Collective. Run CG in passes until the residual and the estimated errors are small, or rounding
   * keeps them from falling. doc/method.md, "When CG stops", gives the rules.
   */
  IterationResult
  iterate(const ScaledMatrix   &matrix,
          PreconditionerLadder &preconditioner,
          LinearSystem         &system,
          const SolverOptions  &options);
} // namespace DoGIP::internal

#endif

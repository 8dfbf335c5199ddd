#ifndef dogip_internal_solvers_solver_state_h
#define dogip_internal_solvers_solver_state_h

#include "solvers/preconditioner_ladder.h"

namespace DoGIP::internal
{
  /** What a Solver has built for one state of its operator. */
  class SolverState
  {
  public:
    /** Collective. @p layouts are those of an earlier state; they are used if they still fit. */
    SolverState(std::shared_ptr<const OperatorState<double>> operator_state,
                const SolverOptions                         &options,
                LevelLayouts                                 layouts);

    /** Collective. */
    SolverReport
    solve(double *solution, const double *rhs, const SolverOptions &options);

    const ScaledMatrix   matrix;
    PreconditionerLadder preconditioner;

  private:
    /** The integrals of the basis functions, if a mean has to be fixed. */
    std::vector<double> basis_integrals;
  };
} // namespace DoGIP::internal

#endif

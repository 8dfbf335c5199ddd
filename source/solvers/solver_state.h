#ifndef dogip_internal_solvers_solver_state_h
#define dogip_internal_solvers_solver_state_h

#include <dogip/solvers/solver.h>

#include "solvers/multigrid.h"
#include "solvers/null_space.h"

namespace DoGIP::internal
{
  /** What a Solver has built for one state of its operator. */
  class SolverState
  {
  public:
    /** Collective. @p layouts are those of an earlier state; they are used if they still fit. */
    SolverState(std::shared_ptr<const OperatorState<double>> matrix,
                const SolverOptions                         &options,
                LevelLayouts                                 layouts);

    /** Collective. */
    SolverReport
    solve(double *solution, const double *rhs, const SolverOptions &options) const;

    const std::shared_ptr<const OperatorState<double>> matrix;
    LevelLayouts                                       layouts;

  private:
    /** The largest and the smallest diagonal entry of an unconstrained DoF. Throws if one is zero.
     */
    std::pair<double, double>
    diagonal_range() const;

    void
    check_compatibility(const std::vector<double> &rhs, double max_imbalance) const;

    /** Improve @p x until the true residual is small, or no longer falls. */
    SolverReport
    iterate(std::vector<double>       &x,
            const std::vector<double> &b,
            const SolverOptions       &options) const;

    /** A bound for the residual that the rounding of x and of the product can cause. */
    double
    rounding_floor(const std::vector<double> &x) const;

    double
    norm(const double *values) const;

    const DoFLayout    &layout;
    const NullSpace     null_space;
    std::vector<double> diagonal;
    /** The integrals of the basis functions, if a mean has to be fixed. */
    std::vector<double> basis_integrals;
    /** Brings the matrix to order one, so that no library's threshold depends on the units. */
    double    factor = 1;
    LinearMap preconditioner;
    /** The scaled product, if the preconditioner has assembled a matrix that is faster than the
     * cells. */
    LinearMap assembled_product;
  };
} // namespace DoGIP::internal

#endif

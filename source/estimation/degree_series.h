#ifndef dogip_internal_estimation_degree_series_h
#define dogip_internal_estimation_degree_series_h

#include "solvers/iteration.h"

namespace DoGIP::internal
{
  /** A point of a cell, by the cell's active_cell_index() and in the triangulation's order of its
   * vertices. It is the same at each degree. */
  struct CellPoint
  {
    unsigned int active_index;
    Barycentric  point;
  };

  /**
   * One problem on one mesh, solved at successive degrees. The spaces are nested, so each solution
   * is also a function of the highest degree, and is the first guess for the next. All functions
   * are collective.
   */
  class DegreeSeries
  {
  public:
    using Vector = DistributedVector<double>;

    DegreeSeries() = default;

    /** A series whose solutions have been found elsewhere. It has no dual solutions. */
    DegreeSeries(std::shared_ptr<const OperatorState<double>> top, std::vector<Vector> solutions)
      : solutions(std::move(solutions))
      , state(std::move(top))
    {}

    /** Go on to the DoFs of the next degree, and return the first guess there, which may be
     * improved. At the first degree it is empty. */
    Vector &
    raise_to(const Discretization &discretization);

    /** Solve with an operator on those DoFs. */
    SolverReport
    solve(const std::shared_ptr<const OperatorState<double>> &matrix,
          const Vector                                       &rhs,
          const SolverOptions                                &options);

    /** The operator of the highest degree. */
    const OperatorState<double> &
    top() const
    {
      return *state;
    }

    /** Fills the right-hand side of a dual problem for an operator. It starts as zeros. */
    using DualLoad = std::function<void(const OperatorState<double> &, double *rhs)>;

    /** A solution at the highest degree with homogeneous constraints, and its difference to that of
     * the degree below. */
    std::pair<Vector, Vector>
    solve_dual(const DualLoad &load, SolverOptions options) const;

    /** The solutions, the lowest degree first, all in the space of the highest degree so far. */
    std::vector<Vector> solutions;

  private:
    std::shared_ptr<const OperatorState<double>> state;
    /** The solvers of the two highest degrees. */
    std::vector<std::unique_ptr<PlannedPreconditioner>> solvers;
  };
} // namespace DoGIP::internal

#endif

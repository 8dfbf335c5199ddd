#ifndef dogip_internal_solvers_planned_preconditioner_h
#define dogip_internal_solvers_planned_preconditioner_h

#include <dogip/solvers/solver.h>

#include "solvers/multigrid/multigrid.h"
#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /** What the options of a Solver ask of its preconditioner. */
  inline PlanRequest
  request_of(const SolverOptions &options)
  {
    return {options.preconditioner, options.cluster_contrast, /*allows_float*/ true,
            options.factor_memory};
  }

  /**
   * What PreconditionMultigrid and Solver build for one state of an operator: the facts about its
   * matrix, the plan that follows from them, and the cycle that carries the plan out. All functions
   * are collective, and need a TrilinosTurn.
   */
  class PlannedPreconditioner
  {
  public:
    /** The DoFs of the levels and their order are taken from an @p earlier preconditioner, if there
     * is one and they still fit. */
    PlannedPreconditioner(std::shared_ptr<const OperatorState<double>> state,
                          const PlanRequest                           &request,
                          const PlannedPreconditioner                 *earlier = nullptr);

    /** Approximate the inverse of the scaled matrix, for a residual that does no work on its null
     * space. */
    void
    apply(double *dst, const double *src) const;

    /** The product with the scaled matrix, by the fastest means at hand. */
    void
    multiply(double *dst, const double *src) const;

    /** Go on to the next Stage that has a plan, and stay there for later solves. Returns false if
     * there is none. */
    bool
    fall_back();

    const Plan &
    get_plan() const
    {
      return plan;
    }

    const ScaledMatrix matrix;

  private:
    /** Returns false, and changes nothing, if this stage has no plan. */
    bool
    build(Stage stage);

    /** The level that a stage should factorise, if any, once @p earlier_degree has been. */
    LastLevel
    find_last_level(Stage stage, unsigned int earlier_degree);

    PlanRequest request;
    Plan        plan;
    /** Made when a stage first thinks of factors. */
    std::shared_ptr<Dissection> dissection;
    LevelLayouts                layouts;
    LinearMap                   cycle;
    /** The product with the assembled matrix, if the plan multiplies by that. */
    LinearMap assembled_product;
  };

} // namespace DoGIP::internal

#endif

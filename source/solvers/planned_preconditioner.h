#ifndef dogip_internal_solvers_planned_preconditioner_h
#define dogip_internal_solvers_planned_preconditioner_h

#include <dogip/solvers/solver.h>

#include "solvers/cycle_history.h"
#include "solvers/multigrid/multigrid.h"
#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /** What the options of a Solver ask of its preconditioner. */
  inline PlanRequest
  request_of(const SolverOptions &options)
  {
    return {options.preconditioner, options.cluster_contrast,     /*allows_float*/ true,
            options.factor_memory,  options.keeps_preconditioner, options.n_solves};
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
     * is one and they still fit. With @p may_take_cycle its cycle is taken too, as long as that
     * pays. */
    PlannedPreconditioner(std::shared_ptr<const OperatorState<double>> state,
                          const PlanRequest                           &request,
                          const PlannedPreconditioner                 *earlier        = nullptr,
                          bool                                         may_take_cycle = false);

    /** Approximate the inverse of the scaled matrix, for a residual that does no work on its null
     * space. */
    void
    apply(double *dst, const double *src) const;

    /** The product with the scaled matrix, by the fastest means at hand. */
    void
    multiply(double *dst, const double *src) const;

    /** Renew a cycle that was kept, or else go on to the next Stage that has a plan, and stay there
     * for later solves. Returns false if there is none. */
    bool
    fall_back();

    const Plan &
    get_plan() const
    {
      return plan;
    }

    /** The request, with the memory that has been found for factors. */
    const PlanRequest &
    get_request() const
    {
      return request;
    }

    /** Count a run of CG by the values of r·z before each iteration. */
    void
    count_pass(const std::vector<double> &products);

    /** Whether the cycle was built for an earlier matrix. */
    bool
    is_kept() const
    {
      return kept_gain.has_value();
    }

    /** Whether a kept cycle has cost so many iterations that a new one pays. */
    bool
    is_worn() const
    {
      return is_kept() && history->is_worn();
    }

    const ScaledMatrix matrix;

  private:
    /** Take the cycle of an earlier preconditioner. Returns false if that is of no use. */
    bool
    take_cycle(const PlannedPreconditioner &earlier);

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
    /** The history of a cycle that may be kept. If it has been, the factor that fits it to this
     * matrix. */
    std::shared_ptr<CycleHistory> history;
    std::optional<double>         kept_gain;
  };

} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_estimation_refinement_plan_h
#define dogip_internal_estimation_refinement_plan_h

#include "estimation/figure_errors.h"

namespace DoGIP::internal
{
  /**
   * Chooses the cells to refine for the figures whose errors are too large. For the energy those
   * are the cells with the largest errors. Any other figure has a dual solution z, and gains where
   * the error of u times that of z is large. All functions are collective.
   */
  class RefinementPlan
  {
  public:
    /** @p is_stalled says that the last cycle has gained little. */
    RefinementPlan(const DegreeSeries &series, const MeshEstimate &estimate, const bool is_stalled)
      : series(series)
      , estimate(estimate)
      , is_stalled(is_stalled)
      , n_bisections(estimate.records.size(), 0)
      , allowed_slopes(estimate.whole.current.vertices.size(), HUGE_VAL)
    {}

    /** Ask that the reducible part of a figure's error fall to @p allowed, which is less than it is
     * now. */
    void
    add(const Figure               &figure,
        const FigureError          &error,
        const std::vector<Hotspot> &hotspots,
        double                      allowed);

    /** Whether add() has been called. */
    bool
    has_goals() const
    {
      return !is_empty;
    }

    /** How often to bisect each cell, by its global number. The @p options are those of the
     * problem's solver. */
    std::vector<unsigned int>
    finish(const SolverOptions &options);

  private:
    /** A figure at a point, and the size of its load in the dual problem. */
    struct PointGoal
    {
      CellPoint place;
      Quantity  quantity;
      double    weight;
    };

    /** Ask that the faces near a hotspot miss the true surface by no more than this slope. */
    void
    mark_faces(const Hotspot &hotspot, double allowed_slope);

    /** The DegreeSeries::DualLoad of the figures at points. */
    void
    add_point_loads(const OperatorState<double> &state, double *rhs) const;

    /** Mark cells by their shares in the error of the figure whose dual problem has this load. */
    void
    mark_by_dual(const DegreeSeries::DualLoad &load,
                 double                        reduction,
                 const SolverOptions          &options);

    const DegreeSeries       &series;
    const MeshEstimate       &estimate;
    const bool                is_stalled;
    std::vector<unsigned int> n_bisections;
    /** For each vertex, the slope to which the shape's error near it must fall. */
    std::vector<double>    allowed_slopes;
    std::vector<PointGoal> points;
    bool                   is_empty = true;
    /** The factors by which the errors must fall: of the energy, of flows and means, at the points,
     * and from misplaced volume. */
    double for_energy = 1, for_means = 1, for_points = 1, for_shape = 1;
  };
} // namespace DoGIP::internal

#endif

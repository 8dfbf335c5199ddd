#ifndef dogip_internal_results_point_search_h
#define dogip_internal_results_point_search_h

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** Where a point lies in the material of this rank's cells, or what is nearest to it. */
  struct ProbePlace
  {
    /** Invalid if another rank has the point. */
    unsigned int cell = dealii::numbers::invalid_unsigned_int;
    Barycentric  point{};
    double       distance = HUGE_VAL;

    /** The point itself in that cell's coordinates. It lies beyond the cell if that stands in for a
     * sliver. */
    Barycentric target = point;
  };

  /** Collective. Give each point to one cell of one rank. See Probes. */
  std::vector<ProbePlace>
  find_points(const OperatorState<double> &state,
              const std::vector<Position> &points,
              bool                         has_curved_boundary);

  /** Collective. The @p places, with those in a Holes::is_sliver() cell moved to the nearest cell
   * that determines the gradient. */
  std::vector<ProbePlace>
  avoid_slivers(const OperatorState<double> &state,
                const std::vector<Position> &points,
                std::vector<ProbePlace>      places);
} // namespace DoGIP::internal

#endif

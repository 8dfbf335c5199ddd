#ifndef dogip_internal_results_point_search_h
#define dogip_internal_results_point_search_h

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** Where a point lies in the material of this rank's cells, or what is nearest to it. */
  struct ProbePlace
  {
    /** The cell that has the point. It is invalid if another rank has the point. */
    unsigned int cell = dealii::numbers::invalid_unsigned_int;
    Barycentric  point{};
    double       distance = HUGE_VAL;

    /**
     * The requested point in the barycentric coordinates of `cell`. It lies outside the cell if
     * that stands in for one with only a sliver of material. See avoid_slivers().
     */
    Barycentric target = point;
  };

  /** Locate the @p points, and give each to one cell of one rank. See Probes. Collective. */
  std::vector<ProbePlace>
  find_points(const OperatorState<double> &state,
              const std::vector<Position> &points,
              bool                         has_curved_boundary);

  /**
   * Return the @p places, with those in slivers moved to the nearest cell that determines the
   * gradient. A sliver is a cell with too little material for that; see Holes::is_sliver().
   * Collective.
   */
  std::vector<ProbePlace>
  avoid_slivers(const OperatorState<double> &state,
                const std::vector<Position> &points,
                std::vector<ProbePlace>      places);
} // namespace DoGIP::internal

#endif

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
  };

  /** Collective. Give each point to one cell of one rank. See Probes. */
  std::vector<ProbePlace>
  find_points(const OperatorState<double> &state,
              const std::vector<Position> &points,
              bool                         has_curved_boundary);
} // namespace DoGIP::internal

#endif

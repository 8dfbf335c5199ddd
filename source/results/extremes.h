#ifndef dogip_internal_results_extremes_h
#define dogip_internal_results_extremes_h

#include "results/cell_solution.h"

// The extremes of a solution in the material. They often lie between the nodes, so the cells that
// come close are searched. All functions are collective.

namespace DoGIP::internal
{
  /** The least and the greatest value of a scalar solution. */
  Interval
  range_of_solution(const OperatorState<double> &state, const DistributedVector<double> &solution);

  /**
   * The greatest von Mises stress of a displacement, and its place. Cells that hold only a sliver
   * of material, too little to determine the gradient, are left out. See Holes::is_sliver().
   */
  std::pair<double, Position>
  greatest_stress(const OperatorState<double> &state, const DistributedVector<double> &solution);
} // namespace DoGIP::internal

#endif

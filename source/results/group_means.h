#ifndef dogip_internal_results_group_means_h
#define dogip_internal_results_group_means_h

#include "results/pieces.h"

namespace DoGIP::internal
{
  /** The measure of a group's material, and the mean of each component of a solution on it. */
  struct GroupMeans
  {
    double   measure = 0;
    Position means{};
  };

  /** Collective. Integrate a solution over a group. @throws ExcInvalidInput if the group, which has
   * this @p name, holds no material. */
  GroupMeans
  find_group_means(const OperatorState<double>     &state,
                   const DistributedVector<double> &solution,
                   const ResultGroup               &group,
                   const std::string               &name);
} // namespace DoGIP::internal

#endif

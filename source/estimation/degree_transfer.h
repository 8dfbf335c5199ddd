#ifndef dogip_internal_estimation_degree_transfer_h
#define dogip_internal_estimation_degree_transfer_h

#include "dofs/discretization.h"

// Between the spaces of two degrees on one mesh. Both functions are collective.

namespace DoGIP::internal
{
  /** Replace functions of the @p low degree by the same ones in the space of the @p high degree. */
  void
  raise_degree(const Discretization                   &low,
               const Discretization                   &high,
               std::vector<DistributedVector<double>> &functions);

  /** The transpose: the loads of the low degree that do the same work as some of the high degree.
   * Both have Slots::plain. */
  std::vector<DistributedVector<double>>
  lower_loads(const Discretization                         &low,
              const Discretization                         &high,
              const std::vector<DistributedVector<double>> &loads);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_results_balance_h
#define dogip_internal_results_balance_h

#include <dogip/results/fluxes.h>

#include "results/boundary_flows.h"

namespace DoGIP::internal
{
  /**
   * Collective. The result of compute_balance(), for a solution that may change in time.
   * @param storage ∫ C ∂u/∂t φ_i for the owned DoFs, with Slots::plain. For a steady solution it is
   * empty.
   */
  Balance
  balance_of(const OperatorState<double>     &state,
             const DistributedVector<double> &solution,
             const ComponentLoad             &load,
             const FieldsById                &fixed_ids,
             const PinLookup                 &pins,
             const DistributedVector<double> &storage = {});
} // namespace DoGIP::internal

#endif

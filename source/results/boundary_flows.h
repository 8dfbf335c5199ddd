#ifndef dogip_internal_results_boundary_flows_h
#define dogip_internal_results_boundary_flows_h

#include "fe/pin_lookup.h"
#include "operators/integrate_load.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** What enters one component of a solution through the ids of faces and pins. */
  struct BoundaryFlows
  {
    /** Through Dirichlet values, and through all other conditions. */
    std::map<unsigned int, double> reactions, loads;
    /** Through constraints that belong to no id. */
    double other = 0;
  };

  /**
   * Collective. The volume's share of the residual at a DoF is what flows in there.
   *
   * @param volume_product The operator without its term on faces, applied to the solution with
   * Slots::plain.
   * @param fixed_ids The ids with Dirichlet values. Their fields are not read.
   */
  BoundaryFlows
  find_boundary_flows(const OperatorState<double> &state,
                      const double                *solution,
                      std::vector<double>          volume_product,
                      unsigned int                 component,
                      const ComponentLoad         &load,
                      const FieldsById            &fixed_ids,
                      const PinLookup             &pins);
} // namespace DoGIP::internal

#endif

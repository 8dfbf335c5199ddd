#ifndef dogip_internal_results_boundary_flows_h
#define dogip_internal_results_boundary_flows_h

#include "fe/pin_lookup.h"
#include "operators/integrate_load.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /**
   * The flows into one component of a solution, by the ids of faces and of pins, which are tagged
   * vertices and edges.
   */
  struct BoundaryFlows
  {
    /**
     * The flows at each id: `reactions` through Dirichlet values, `loads` through all other
     * conditions.
     */
    std::map<unsigned int, double> reactions, loads;
    /** The flow through constraints that belong to no id. */
    double other = 0;
  };

  /**
   * Compute the flows into one @p component of a solution. What flows in at a DoF is the volume
   * terms' share of the residual there. Collective.
   *
   * @param volume_product The operator without its term on faces, applied to the solution with
   *   Slots::plain.
   * @param fixed_ids The ids with Dirichlet values. Their fields are not read.
   */
  BoundaryFlows
  find_boundary_flows(const OperatorState<double>     &state,
                      const DistributedVector<double> &solution,
                      std::vector<double>              volume_product,
                      unsigned int                     component,
                      const ComponentLoad             &load,
                      const FieldsById                &fixed_ids,
                      const PinLookup                 &pins);
} // namespace DoGIP::internal

#endif

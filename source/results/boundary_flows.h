#ifndef dogip_internal_results_boundary_flows_h
#define dogip_internal_results_boundary_flows_h

#include "fe/pin_lookup.h"
#include "operators/integrate_load.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** A sum of flows at nodes, and that of each times its position. */
  struct Flow
  {
    void
    add(const double flow, const Position &place)
    {
      total += flow;
      first_moment = shifted(first_moment, place, flow);
    }

    double   total = 0;
    Position first_moment{};
  };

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
    std::map<unsigned int, Flow>   reactions;
    std::map<unsigned int, double> loads;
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
   * @param positions The positions_of_dofs(), or nothing if no moments are needed.
   */
  BoundaryFlows
  find_boundary_flows(const OperatorState<double>     &state,
                      const DistributedVector<double> &solution,
                      std::vector<double>              volume_product,
                      unsigned int                     component,
                      const ComponentLoad             &load,
                      const FieldsById                &fixed_ids,
                      const PinLookup                 &pins,
                      const std::vector<Position>     &positions = {});
} // namespace DoGIP::internal

#endif

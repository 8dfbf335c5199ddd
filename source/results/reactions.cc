#include "results/reactions.h"

#include "results/cell_solution.h"
#include "solvers/analysis/rigid_motions.h"

namespace DoGIP::internal
{
  std::vector<double>
  internal_forces_of(const OperatorState<double> &state, const DistributedVector<double> &solution)
  {
    std::vector<double> forces(state.layout().n_owned);
    state.cell_operator.apply_plain(forces.data(), entries_of(state, solution), Slots::plain);
    const std::vector<double> &thermal = state.thermal_load().forces;
    for (std::size_t i = 0; i < thermal.size(); ++i)
      forces[i] -= thermal[i];
    return forces;
  }

  Reactions
  find_reactions(const OperatorState<double>                         &state,
                 const DistributedVector<double>                     &solution,
                 const std::vector<double>                           &forces,
                 const std::vector<ComponentLoad>                    &loads,
                 const std::vector<std::pair<FieldsById, PinLookup>> &values)
  {
    const std::vector<Position> positions =
      positions_of_dofs(state.layout(), *state.discretization->cells);
    Reactions reactions;
    for (unsigned int c = 0; c < values.size(); ++c)
      if (const auto &[ids, pins] = values[c]; !ids.empty())
        for (const auto &[id, flow] :
             find_boundary_flows(state, solution, forces, c, loads[c], ids, pins, positions)
               .reactions)
          {
            Position axis{};
            axis[c] = 1;
            reactions[id] += {shifted({}, axis, flow.total), cross(flow.first_moment, axis)};
          }
    return reactions;
  }
} // namespace DoGIP::internal

#ifndef dogip_internal_results_reactions_h
#define dogip_internal_results_reactions_h

#include "results/boundary_flows.h"

namespace DoGIP::internal
{
  /** A force, and its moment about the origin. */
  struct Reaction
  {
    /** Add a force that acts at a point. */
    void
    add(const Position &other, const Position &place)
    {
      *this += {other, cross(place, other)};
    }

    Reaction &
    operator+=(const Reaction &other)
    {
      return *this = {shifted(force, other.force), shifted(moment, other.moment)};
    }

    Position force{}, moment{};
  };

  /** The reaction of each id. */
  using Reactions = std::map<dealii::types::boundary_id, Reaction>;

  /** Collective. ∫ σ : ε(φ_i) for the owned DoFs of a displacement, with Slots::plain. */
  std::vector<double>
  internal_forces_of(const OperatorState<double> &state, const DistributedVector<double> &solution);

  /**
   * Collective. The reactions of the supports that prescribe displacements.
   * @param forces The internal_forces_of() the solution, less what other supports bear.
   * @param values For each component, the ids that prescribe it, and the pins among them.
   */
  Reactions
  find_reactions(const OperatorState<double>                         &state,
                 const DistributedVector<double>                     &solution,
                 const std::vector<double>                           &forces,
                 const std::vector<ComponentLoad>                    &loads,
                 const std::vector<std::pair<FieldsById, PinLookup>> &values);
} // namespace DoGIP::internal

#endif

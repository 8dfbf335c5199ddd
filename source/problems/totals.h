#ifndef dogip_internal_problems_totals_h
#define dogip_internal_problems_totals_h

#include "coefficients/coefficient_access.h"
#include "coefficients/dependent_fields.h"
#include "operators/operator_state.h"
#include "problems/groups.h"

// Loads that are given as totals, such as watts and newtons. They are divided by a measure that the
// same integration has found, so they add up to their totals again. All functions are collective.

namespace DoGIP::internal
{
  /** Refuse two totals for one group. They could be meant to add up, or one to replace the other.
   */
  template <typename Value>
  void
  require_distinct_groups(const GroupMap<Value> &totals)
  {
    std::set<std::string> groups;
    for (const auto &entry : totals.entries)
      DOGIP_REQUIRE(groups.insert(entry.group).second, totals.name, " is given twice for '",
                    entry.group.empty() ? "all" : entry.group, "'. Give it once, with the sum.");
  }

  /** The integral of a load over the material. */
  inline double
  total_of(const OperatorState<double> &state, const ComponentLoad &load)
  {
    std::vector<double> integrals(state.layout().n_owned, 0.);
    integrate_load(*state.discretization, state.holes, load, state.control, Slots::plain,
                   integrals.data());
    return dealii::Utilities::MPI::sum(std::accumulate(integrals.begin(), integrals.end(), 0.),
                                       state.layout().communicator());
  }

  /** The measure of the material on which a @p unit load acts. @throws ExcInvalidInput if the claim
   * for a total has none. */
  inline double
  measure_for(const Claim &claim, const OperatorState<double> &state, const ComponentLoad &unit)
  {
    const double measure = total_of(state, unit);
    DOGIP_REQUIRE(measure > 0, claim.quantity, " cannot be spread over '", claim.group,
                  "', which holds no material.");
    return measure;
  }

  /** The area of the material on the faces with some ids. */
  inline double
  area_for(const Claim                                &claim,
           const OperatorState<double>                &state,
           const std::set<dealii::types::boundary_id> &ids)
  {
    FieldsById ones;
    for (const dealii::types::boundary_id id : ids)
      ones[id] = make_constant_field(1);
    return measure_for(claim, state, {{}, ones});
  }
} // namespace DoGIP::internal

#endif

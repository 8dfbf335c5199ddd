#ifndef dogip_internal_operators_component_loads_h
#define dogip_internal_operators_component_loads_h

#include "base/collective.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "operators/operator_state.h"
#include <dogip/operators/elastic_operator.h>

namespace DoGIP::internal
{

  /** The fields of a scalar load on an operator. A Robin condition adds H times the ambient value
   * to the flux. */
  template <int dim, typename Number>
  std::vector<ComponentLoad>
  fields_of(const Load<dim> &load, const OperatorState<Number> &state)
  {
    const FieldsById &transfer = state.terms.transfer;
    DOGIP_REQUIRE(!state.is_elastic(), "An ElasticOperator takes an ElasticLoad.");
    DOGIP_REQUIRE(state.layout().n_components == 1 ||
                    (load.source.empty() && load.neumann.empty() && load.ambient.empty()),
                  "A Load is a scalar, but this operator acts on displacements. Give an "
                  "ElasticLoad to the ElasticOperator whose DoFs it shares.");
    FieldsById fluxes = fields_of(load.neumann);
    for (const auto &[id, ambient] : fields_of(load.ambient))
      {
        DOGIP_REQUIRE(transfer.count(id) > 0, "An ambient value is given for the boundary id ", id,
                      ", but the operator has no transfer coefficient there.");
        DOGIP_REQUIRE(!ambient->is_tensor, "The ambient value for the boundary id ", id,
                      " must be a scalar.");
        fluxes[id] = sum_of(fluxes[id], product_of(transfer.at(id), ambient));
      }
    return {{CoefficientAccess::field_or_null(load.source), fluxes}};
  }

  /** The fields of each component of an elastic load. */
  template <int dim>
  std::vector<ComponentLoad>
  fields_of(const ElasticLoad<dim> &load)
  {
    std::vector<ComponentLoad> loads;
    for (unsigned int c = 0; c < dim; ++c)
      {
        loads.push_back(
          {CoefficientAccess::field_or_null(load.force[c]), {}, fields_of(load.pressure), "force"});
        for (const auto &[id, traction] : load.traction)
          loads.back().fluxes[id] = CoefficientAccess::field(traction[c]);
      }
    return loads;
  }
} // namespace DoGIP::internal

#endif

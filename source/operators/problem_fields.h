#ifndef dogip_internal_operators_problem_fields_h
#define dogip_internal_operators_problem_fields_h

#include "base/collective.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "operators/operator_state.h"
#include <dogip/operators/elastic_operator.h>

namespace DoGIP::internal
{
  template <int dim>
  FieldsById
  fields_of(const std::map<dealii::types::boundary_id, Coefficient<dim>> &coefficients)
  {
    FieldsById fields;
    for (const auto &[id, coefficient] : coefficients)
      fields[id] = CoefficientAccess::field(coefficient);
    return fields;
  }

  template <int dim>
  OperatorFields
  fields_of(const Coefficients<dim> &coefficients)
  {
    return {CoefficientAccess::field_or_null(coefficients.diffusion),
            CoefficientAccess::field_or_null(coefficients.reaction),
            fields_of(coefficients.transfer)};
  }

  /** A load on an operator. A Robin condition adds H times the ambient value to the flux. */
  template <int dim, typename Number>
  std::vector<ComponentLoad>
  fields_of(const Load<dim> &load, const OperatorState<Number> &state)
  {
    const OperatorFields &fields = state.fields;
    DOGIP_REQUIRE(!fields.stiffness, "An ElasticOperator takes an ElasticLoad.");
    DOGIP_REQUIRE(state.layout().n_components == 1 ||
                    (load.source.empty() && load.neumann.empty() && load.ambient.empty()),
                  "A Load is a scalar, but this operator acts on displacements. Give an "
                  "ElasticLoad to the ElasticOperator whose DoFs it shares.");
    FieldsById fluxes = fields_of(load.neumann);
    for (const auto &[id, ambient] : fields_of(load.ambient))
      {
        DOGIP_REQUIRE(fields.transfer.count(id) > 0,
                      "An ambient value is given for the boundary id ", id,
                      ", but the operator has no transfer coefficient there.");
        DOGIP_REQUIRE(!ambient->is_tensor && fluxes.count(id) == 0,
                      "The ambient value for the boundary id ", id,
                      " must be a scalar, and cannot go with a Neumann flux.");
        fluxes[id] = combine(fields.transfer.at(id), ambient, [](const Value &a, const Value &b) {
          return Value::scalar(a.components[0] * b.components[0]);
        });
      }
    return {{CoefficientAccess::field_or_null(load.source), fluxes}};
  }

  template <int dim>
  OperatorFields
  fields_of(const ElasticMaterial<dim> &material)
  {
    OperatorFields fields;
    locally([&] {
      fields.stiffness.emplace(CoefficientAccess::field(material.young),
                               CoefficientAccess::field(material.poisson),
                               dim == 2 && material.plane == Plane::stress,
                               CoefficientAccess::field_or_null(material.stiffness));
    });
    return fields;
  }

  template <int dim>
  std::vector<ComponentLoad>
  fields_of(const ElasticLoad<dim> &load)
  {
    std::vector<ComponentLoad> loads;
    for (unsigned int c = 0; c < dim; ++c)
      {
        loads.push_back(
          {CoefficientAccess::field_or_null(load.force[c]), {}, fields_of(load.pressure)});
        for (const auto &[id, traction] : load.traction)
          loads.back().fluxes[id] = CoefficientAccess::field(traction[c]);
      }
    return loads;
  }
} // namespace DoGIP::internal

#endif

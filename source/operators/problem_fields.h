#ifndef dogip_internal_operators_problem_fields_h
#define dogip_internal_operators_problem_fields_h

#include "base/collective.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "operators/integrate_load.h"
#include "operators/operator_fields.h"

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

  /** A load on the operator with these fields. A Robin condition adds H times the ambient value to
   * the flux. */
  template <int dim>
  std::vector<ComponentLoad>
  fields_of(const Load<dim> &load, const OperatorFields &fields)
  {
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
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fe_supports_h
#define dogip_internal_fe_supports_h

#include <dogip/fe/boundary_values.h>

#include "coefficients/coefficient_access.h"
#include "fe/pin_lookup.h"

namespace DoGIP::internal
{
  /** The values that supports give one component. */
  template <int dim>
  BoundaryValues<dim>
  values_of_component(const Supports<dim> &supports, const unsigned int component)
  {
    BoundaryValues<dim> values;
    for (const auto &[id, displacement] : supports)
      if (displacement[component])
        values[id] = *displacement[component];
    return values;
  }

  /** For each component, the fields of the ids that prescribe it, and the pins among them. */
  template <int dim>
  std::vector<std::pair<FieldsById, PinLookup>>
  values_of_components(const Supports<dim> &supports, const Pins<dim> &pins)
  {
    std::vector<std::pair<FieldsById, PinLookup>> components;
    for (unsigned int c = 0; c < dim; ++c)
      {
        const FieldsById values = fields_of(values_of_component<dim>(supports, c));
        components.emplace_back(values, PinLookup(pins, values));
      }
    return components;
  }
} // namespace DoGIP::internal

#endif

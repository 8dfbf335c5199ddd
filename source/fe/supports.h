#ifndef dogip_internal_fe_supports_h
#define dogip_internal_fe_supports_h

#include <dogip/fe/boundary_values.h>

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
} // namespace DoGIP::internal

#endif

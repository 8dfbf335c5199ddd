#ifndef dogip_internal_coefficients_coefficient_access_h
#define dogip_internal_coefficients_coefficient_access_h

#include <dogip/coefficients/coefficient.h>

#include "coefficients/basic_fields.h"
#include "geometry/points.h"

namespace DoGIP::internal
{
  /** Converts between the public Coefficient and the private Field behind it. */
  struct CoefficientAccess
  {
    /** Never null: an absent coefficient is the constant zero. */
    template <int dim>
    static FieldPointer
    field(const Coefficient<dim> &coefficient)
    {
      return coefficient.field ? coefficient.field : make_constant_field(Value::scalar(0));
    }

    /** Null for an absent coefficient. */
    template <int dim>
    static FieldPointer
    field_or_null(const Coefficient<dim> &coefficient)
    {
      return coefficient.field;
    }

    template <int dim>
    static Coefficient<dim>
    wrap(const FieldPointer &field)
    {
      Coefficient<dim> coefficient;
      coefficient.field = field;
      return coefficient;
    }
  };

} // namespace DoGIP::internal

#endif

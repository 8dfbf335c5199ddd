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
    /**
     * The field of a coefficient. It is never null: an absent coefficient gives the constant
     * zero.
     */
    template <int dim>
    static FieldPointer
    field(const Coefficient<dim> &coefficient)
    {
      return coefficient.field ? coefficient.field : make_constant_field(0);
    }

    /** The field of a coefficient, or null if the coefficient is absent. */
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

  /** The fields behind the coefficients of some boundary ids. */
  template <int dim>
  FieldsById
  fields_of(const std::map<dealii::types::boundary_id, Coefficient<dim>> &coefficients)
  {
    FieldsById fields;
    for (const auto &[id, coefficient] : coefficients)
      fields[id] = CoefficientAccess::field(coefficient);
    return fields;
  }

} // namespace DoGIP::internal

#endif

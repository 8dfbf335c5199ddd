#ifndef dogip_internal_coefficients_coefficient_access_h
#define dogip_internal_coefficients_coefficient_access_h

#include <dogip/weights/coefficient.h>

#include "integration/field.h"

namespace DoGIP::internal
{
  /** The way between the public Coefficient and the Field behind it. */
  struct CoefficientAccess
  {
    /** Never null: an absent coefficient is the constant zero. */
    template <int dim>
    static FieldPointer
    field(const Coefficient<dim> &coefficient)
    {
      return coefficient.field ? coefficient.field : make_constant_field(Value::scalar(0));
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

  template <int dim>
  dealii::Point<dim>
  to_point(const Position &position)
  {
    dealii::Point<dim> point;
    for (unsigned int i = 0; i < dim; ++i)
      point[i] = position[i];
    return point;
  }

  template <int dim>
  Position
  to_position(const dealii::Point<dim> &point)
  {
    Position position{};
    for (unsigned int i = 0; i < dim; ++i)
      position[i] = point[i];
    return position;
  }

  template <int dim>
  dealii::Point<dim>
  to_unit_point(const Barycentric &point)
  {
    return to_point<dim>({point[1], point[2], point[3]});
  }

  template <int dim>
  Barycentric
  to_barycentric(const dealii::Point<dim> &unit_point)
  {
    const Position p = to_position(unit_point);
    return {1 - p[0] - p[1] - p[2], p[0], p[1], p[2]};
  }
} // namespace DoGIP::internal

#endif

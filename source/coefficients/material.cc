#include "coefficients/material.h"
#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"

namespace DoGIP::internal
{
  namespace
  {
    bool
    vanishes(const Value &value)
    {
      return value.components == Components{};
    }

    constexpr Role material_role = {"material", Operand::values};
  } // namespace

  FieldPointer
  material_of(const std::vector<FieldPointer> &coefficients)
  {
    FieldPointer material = make_constant_field(Value::scalar(0));
    for (const FieldPointer &coefficient : coefficients)
      if (coefficient)
        material = combine(material, coefficient, [](const Value &a, const Value &b) {
          return Value::scalar(vanishes(a) && vanishes(b) ? 0 : 1);
        });
    return material;
  }

  FieldPointer
  restrict_to(const FieldPointer &material, const FieldPointer &field)
  {
    return combine(
      material, field,
      [](const Value &mask, const Value &value) {
        return vanishes(mask) ? Value::scalar(0) : value;
      },
      field->is_tensor);
  }

  MaterialProbe::MaterialProbe(const FieldPointer &material, const unsigned int dim)
    : indicator(material ? material_of({material}) : nullptr)
    , in_cells(material_role, dim, 0, {})
    , on_faces(material_role, dim - 1, 0, {})
  {}

  bool
  MaterialProbe::fills_some_of(const Cell &cell)
  {
    if (!indicator || is_at(cell, centroid(cell.dim)))
      return true;
    in_cells.integrate(*indicator, cell);
    return in_cells.moments()[0] > 0;
  }

  bool
  MaterialProbe::reaches_face(const Cell &cell, const unsigned int opposite_vertex)
  {
    // A smaller share of the face is a contact along its rim, widened by rounding.
    constexpr double least_share = 1e-8;
    if (!indicator)
      return true;
    const Cell face = cell.inner_face(opposite_vertex);
    on_faces.integrate(*indicator, face);
    return on_faces.moments()[0] > least_share * (face.is_curved() ? face.measure() : 1);
  }

  bool
  MaterialProbe::is_at(const Cell &cell, const Barycentric &point) const
  {
    return !indicator || !vanishes(indicator->value(cell, cell.inner_position(point)));
  }
} // namespace DoGIP::internal

#include "coefficients/inverse_field.h"

#include <cmath>

#include "base/error.h"
#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  namespace
  {
    /** For a tensor with the trace 1, a determinant up to this is zero to rounding. */
    constexpr double singular_determinant = 1e-15;

    /**
     * The inverse of a value, or with @p rotate the dual coefficient. The result is not
     * finite if the value is singular. A tensor is first divided by its trace, so that no product
     * overflows.
     */
    Value
    invert(const Value &value, const unsigned int dim, const bool rotate)
    {
      if (!value.is_tensor)
        return Value::scalar(1 / value.components[0]);
      const double            trace = dim * value.size(dim);
      std::array<Position, 3> rows  = {{{}, {}, {0, 0, 1}}};
      for (unsigned int r = 0; r < dim; ++r)
        for (unsigned int s = 0; s < dim; ++s)
          rows[r][s] = value.components[symmetric(r, s)] / trace;
      const double determinant = dot(cross(rows[0], rows[1]), rows[2]);
      Value        result{{}, true};
      for (unsigned int r = 0; r < dim; ++r)
        for (unsigned int s = 0; s <= r; ++s)
          result.components[symmetric(r, s)] =
            (rotate ? rows[r][s] : cross(rows[(r + 1) % 3], rows[(r + 2) % 3])[s]) /
            (determinant > singular_determinant ? determinant : 0) / trace;
      return result;
    }

    /** Lets another field divide the cell, and has the collector invert each of its values. */
    class InverseField : public Field
    {
    public:
      InverseField(FieldPointer field, const bool rotate)
        : Field(field->is_tensor, field->is_cellwise_constant)
        , field(std::move(field))
        , rotate(rotate)
      {}

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return checked_inverse(field->value(cell, point), cell, point);
      }

      void
      integrate(MomentCollector &collector, const Simplex &part) const override
      {
        collector.add_mapped(*field, part, [&](const Value &original, const Barycentric &point) {
          return checked_inverse(original, collector.cell, collector.cell.position(point));
        });
      }

    private:
      Value
      checked_inverse(const Value &original, const Cell &cell, const Position &point) const
      {
        const Value inverse = invert(original, cell.dim, rotate);
        if (!std::isfinite(inverse.components[0]))
          fail("The diffusion coefficient is zero or singular at ", to_string(point, cell.dim),
               ", so there is no lower bound. Make it positive definite there, or zero in a whole "
               "region.");
        return inverse;
      }

      const FieldPointer field;
      const bool         rotate;
    };
  } // namespace

  FieldPointer
  make_inverse_field(FieldPointer field, const bool rotate)
  {
    return std::make_shared<InverseField>(std::move(field), rotate);
  }
} // namespace DoGIP::internal

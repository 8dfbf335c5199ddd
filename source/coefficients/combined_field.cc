#include "coefficients/combined_field.h"
#include "base/error.h"
#include "coefficients/basic_fields.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The combination of two smooth pieces. */
    class CombinedField : public Field
    {
    public:
      CombinedField(FieldPointer left,
                    FieldPointer right,
                    Combination  combination,
                    const bool   is_tensor)
        : Field(is_tensor, left->is_cellwise_constant && right->is_cellwise_constant)
        , left(std::move(left))
        , right(std::move(right))
        , combination(std::move(combination))
      {}

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return combination(left->value(cell, point), right->value(cell, point));
      }

      Value
      value_at(const Cell &cell, const Barycentric &point) const override
      {
        return combination(left->value_at(cell, point), right->value_at(cell, point));
      }

    private:
      const FieldPointer left, right;
      const Combination  combination;
    };
  } // namespace

  FieldPointer
  combine(const FieldPointer &left,
          const FieldPointer &right,
          const Combination  &combination,
          const bool          is_tensor)
  {
    // An image field stores these functions, so they capture by value.
    return PieceMap([=](const FieldPointer &first) {
      return PieceMap([=](const FieldPointer &second) -> FieldPointer {
        if (const auto a = first->constant_value(), b = second->constant_value(); a && b)
          try
            {
              return make_constant_field(combination(*a, *b));
            }
          catch (const InputError &)
            {
              // The two pieces may never meet. If they do, the CombinedField below reports the
              // error.
            }
        return std::make_shared<CombinedField>(first, second, combination, is_tensor);
      })(right);
    })(left);
  }
} // namespace DoGIP::internal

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
        : Field(is_tensor,
                left->is_cellwise_constant && right->is_cellwise_constant,
                std::max(left->rule_degree, right->rule_degree))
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

      void
      scalar_values(const Cell &cell, const Samples &samples, double *values) const override
      {
        if (left->is_tensor || right->is_tensor)
          return Field::scalar_values(cell, samples, values);
        right_values.resize(samples.positions.size());
        left->scalar_values(cell, samples, values);
        right->scalar_values(cell, samples, right_values.data());
        for (std::size_t q = 0; q < right_values.size(); ++q)
          values[q] =
            combination(Value::scalar(values[q]), Value::scalar(right_values[q])).components[0];
      }

    private:
      const FieldPointer          left, right;
      const Combination           combination;
      mutable std::vector<double> right_values;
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

  FieldPointer
  combine_scalars(const FieldPointer                          &left,
                  const FieldPointer                          &right,
                  const std::function<double(double, double)> &combination)
  {
    return combine(left, right, [combination](const Value &a, const Value &b) {
      if (a.is_tensor || b.is_tensor)
        fail("A tensor is given where only a scalar can stand.");
      return Value::scalar(combination(a.components[0], b.components[0]));
    });
  }

  FieldPointer
  sum_of(const FieldPointer &left, const FieldPointer &right)
  {
    return left && right ? combine_scalars(left, right, std::plus<>()) : left ? left : right;
  }

  FieldPointer
  product_of(const FieldPointer &left, const FieldPointer &right)
  {
    return left && right ? combine_scalars(left, right, std::multiplies<>()) : nullptr;
  }
} // namespace DoGIP::internal

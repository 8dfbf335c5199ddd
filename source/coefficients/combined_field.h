#ifndef dogip_internal_coefficients_combined_field_h
#define dogip_internal_coefficients_combined_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** A function that combines the values of two fields at one point. */
  using Combination = std::function<Value(const Value &, const Value &)>;

  /**
   * The field with the values combination(left, right), which knows the interfaces of both.
   * @p is_tensor says whether the combination gives tensors.
   */
  FieldPointer
  combine(const FieldPointer &left,
          const FieldPointer &right,
          const Combination  &combination,
          bool                is_tensor = false);

  /** The field with the values combination(left, right), of two scalar fields. */
  FieldPointer
  combine_scalars(const FieldPointer                          &left,
                  const FieldPointer                          &right,
                  const std::function<double(double, double)> &combination);

  /** The sum of two scalar fields, where null stands for zero. */
  FieldPointer
  sum_of(const FieldPointer &left, const FieldPointer &right);

  /** The product of two scalar fields, where null stands for zero. */
  FieldPointer
  product_of(const FieldPointer &left, const FieldPointer &right);
} // namespace DoGIP::internal

#endif

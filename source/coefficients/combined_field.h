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
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_coefficients_basic_fields_h
#define dogip_internal_coefficients_basic_fields_h

#include "integration/field.h"

namespace DoGIP::internal
{
  FieldPointer
  make_constant_field(const Value &value);

  FieldPointer
  make_function_field(std::function<Value(const Position &)> function, bool is_tensor);

  /** @p rest covers the materials that are not listed. If it is null, they are an error. */
  FieldPointer
  make_material_field(std::map<unsigned int, FieldPointer> fields, FieldPointer rest);
} // namespace DoGIP::internal

#endif

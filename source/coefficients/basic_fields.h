#ifndef dogip_internal_coefficients_basic_fields_h
#define dogip_internal_coefficients_basic_fields_h

#include "integration/field.h"

namespace DoGIP::internal
{
  FieldPointer
  make_constant_field(const Value &value);

  /** A field that is known by its values only, and is therefore integrated adaptively. */
  FieldPointer
  make_function_field(std::function<Value(const Position &)> function, bool is_tensor);

  /**
   * A field that picks one of the @p fields by the material id of the cell. @p rest covers the
   * materials that are not listed. If it is null, they are an error.
   */
  FieldPointer
  make_material_field(FieldsById fields, FieldPointer rest);
} // namespace DoGIP::internal

#endif

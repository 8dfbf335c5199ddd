#ifndef dogip_internal_coefficients_basic_fields_h
#define dogip_internal_coefficients_basic_fields_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /**
   * A field with one value everywhere. If @p value has a stiffness, the field keeps a copy of it.
   */
  FieldPointer
  make_constant_field(const Value &value);

  inline FieldPointer
  make_constant_field(const double value)
  {
    return make_constant_field(Value::scalar(value));
  }

  /** A field that is known by its values only, and is therefore integrated adaptively. */
  FieldPointer
  make_function_field(std::function<Value(const Position &)> function, bool is_tensor);

  /** A function that gives the index of a cell's field in a list of fields. */
  using CellChoice = std::function<std::size_t(const Cell &)>;

  /** A field that is one of the @p fields on each cell. */
  FieldPointer
  make_cellwise_field(std::vector<FieldPointer> fields, CellChoice choose);

  /**
   * A field that picks one of the @p fields by the material id of the cell. @p rest covers the
   * materials that are not listed. If it is null, they are an error.
   */
  FieldPointer
  make_material_field(const FieldsById &fields, const FieldPointer &rest);
} // namespace DoGIP::internal

#endif

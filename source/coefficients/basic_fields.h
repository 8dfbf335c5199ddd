#ifndef dogip_internal_coefficients_basic_fields_h
#define dogip_internal_coefficients_basic_fields_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** It keeps a copy of the value's stiffness. */
  FieldPointer
  make_constant_field(const Value &value);

  /** A field that is known by its values only, and is therefore integrated adaptively. */
  FieldPointer
  make_function_field(std::function<Value(const Position &)> function, bool is_tensor);

  /** Gives the place in a list of fields for a cell. */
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

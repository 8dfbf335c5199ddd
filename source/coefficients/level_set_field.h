#ifndef dogip_internal_coefficients_level_set_field_h
#define dogip_internal_coefficients_level_set_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /**
   * The field that equals @p inside where the scalar @p level_set is negative, and @p outside
   * elsewhere.
   */
  FieldPointer
  make_level_set_field(FieldPointer level_set, FieldPointer inside, FieldPointer outside);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_coefficients_peaked_field_h
#define dogip_internal_coefficients_peaked_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /**
   * A field with the values of @p field, with the hint that it contains exp(g) for each of the
   * @p exponents g. The integration follows them to narrow peaks. See Coefficient::with_peaks().
   */
  FieldPointer
  make_peaked_field(FieldPointer field, std::vector<FieldPointer> exponents);
} // namespace DoGIP::internal

#endif

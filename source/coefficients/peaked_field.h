#ifndef dogip_internal_coefficients_peaked_field_h
#define dogip_internal_coefficients_peaked_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** A @p field that contains exp(g) for each of the @p exponents g. See Coefficient::with_peaks().
   */
  FieldPointer
  make_peaked_field(FieldPointer field, std::vector<FieldPointer> exponents);
} // namespace DoGIP::internal

#endif

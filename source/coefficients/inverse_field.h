#ifndef dogip_internal_coefficients_inverse_field_h
#define dogip_internal_coefficients_inverse_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /**
   * The inverse of a diffusion coefficient M at each point, with the same pieces. With @p rotate it
   * is the coefficient of the dual problem in 2D: R M⁻¹ Rᵀ = M / det M, where R is the rotation by
   * a right angle.
   */
  FieldPointer
  make_inverse_field(FieldPointer field, bool rotate);
} // namespace DoGIP::internal

#endif

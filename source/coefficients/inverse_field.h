#ifndef dogip_internal_coefficients_inverse_field_h
#define dogip_internal_coefficients_inverse_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** The inverse of a diffusion coefficient at each point, with the same pieces. */
  FieldPointer
  make_inverse_field(FieldPointer field);

  /**
   * The coefficient of the dual problem in 2D. For a diffusion coefficient M it is R M⁻¹ Rᵀ = M /
   * det M, where R is the rotation by a right angle.
   */
  FieldPointer
  make_dual_field(FieldPointer field);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_coefficients_inverse_field_h
#define dogip_internal_coefficients_inverse_field_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** The inverse of a diffusion coefficient at each point, with the same pieces. */
  FieldPointer
  make_inverse_field(FieldPointer field);

  /** In 2D, R M⁻¹ Rᵀ = M / det M for the rotation R by a right angle: the dual problem's
   * coefficient. */
  FieldPointer
  make_dual_field(FieldPointer field);
} // namespace DoGIP::internal

#endif

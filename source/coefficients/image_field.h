#ifndef dogip_internal_coefficients_image_field_h
#define dogip_internal_coefficients_image_field_h

#include <dogip/coefficients/image.h>

#include "integration/field.h"

namespace DoGIP::internal
{
  /** How the grey value of a voxel becomes a coefficient. */
  struct GreyMap
  {
    std::function<Value(const Position &, double grey)> function;
    /** Whether the function returns tensors, and whether it depends on the position. */
    bool is_tensor, uses_position;
  };

  /** The field of an image that is stretched over the box from @p lower to @p upper. */
  FieldPointer
  make_image_field(const Image    &image,
                   const Position &lower,
                   const Position &upper,
                   GreyMap         grey_map);
} // namespace DoGIP::internal

#endif

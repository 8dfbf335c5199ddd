#ifndef dogip_internal_io_image_image_formats_h
#define dogip_internal_io_image_image_formats_h

#include <dogip/weights/image.h>

#include <string_view>

#include "io/number_type.h"

namespace DoGIP::internal
{
  /** The most voxels of an image. */
  constexpr std::size_t max_n_voxels = std::size_t(1) << 32;

  /** The arguments for an Image. */
  struct ImageData
  {
    /** Make room for the voxels, in the narrowest type that holds @p type. */
    ImageData(const std::vector<std::size_t> &sizes, const NumberType &type);

    void
    set(const std::size_t voxel, const double grey)
    {
      std::visit([&](auto &array) { array[voxel] = grey; }, values);
    }

    std::vector<std::size_t> sizes;
    Image::Values            values;
  };

  ImageData
  parse_npy(std::string_view content);

  ImageData
  parse_tiff(std::string_view content);

  /** Choose the format by the first bytes. */
  ImageData
  parse_image(std::string_view content);
} // namespace DoGIP::internal

#endif

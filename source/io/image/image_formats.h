#ifndef dogip_internal_io_image_image_formats_h
#define dogip_internal_io_image_image_formats_h

#include <dogip/weights/image.h>

#include <string_view>

#include "io/number_type.h"

namespace DoGIP::internal
{
  /** The largest number of voxels that an image file may have. */
  constexpr std::size_t max_n_voxels = std::size_t(1) << 32;

  /** The sizes and grey values that a reader finds, from which an Image is constructed. */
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

  /** See read_raw_image(). */
  ImageData
  parse_raw(std::string_view                content,
            const std::vector<std::size_t> &sizes,
            const std::string              &type_name);

  /** Parse a TIFF or NumPy file. Its first bytes tell which it is. */
  ImageData
  parse_image(std::string_view content);
} // namespace DoGIP::internal

#endif

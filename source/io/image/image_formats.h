#ifndef dogip_internal_io_image_image_formats_h
#define dogip_internal_io_image_image_formats_h

#include <dogip/coefficients/image.h>

#include <string_view>

#include "io/number_type.h"
#include <optional>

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

    /**
     * Check a further channel of a voxel. @throws unless it repeats the grey value, or is an
     * alpha channel that is the same everywhere.
     */
    void
    check_channel(std::size_t voxel, double value, bool is_alpha);

    /**
     * Turn each float into the shortest decimal that it stands for, so that a stored 0.1 equals
     * the 0.1 in a formula.
     */
    void
    restore_decimals();

    std::vector<std::size_t> sizes;
    NumberType               type;
    Image::Values            values;

    /** voxel_size, notes and warnings become the members of Scan with the same names. */
    std::array<double, 3>    voxel_size = {1, 1, 1};
    std::vector<std::string> notes, warnings;

  private:
    std::optional<double> alpha;
  };

  ImageData
  parse_npy(std::string_view content);

  /**
   * Parse a TIFF file. With @p is_slice it is one of a folder of slices, and may describe the
   * stack that all of them make.
   */
  ImageData
  parse_tiff(std::string_view content, bool is_slice);

  ImageData
  parse_png(std::string_view content);

  /** Parse voxels that are stored without a header. See read_raw_image() for the arguments. */
  ImageData
  parse_raw(std::string_view                content,
            const std::vector<std::size_t> &sizes,
            const std::string              &type_name);

  /** Parse a TIFF, PNG or NumPy file. Its first bytes tell which it is. */
  ImageData
  parse_image(std::string_view content, bool is_slice = false);

  /** Stack the TIFF and PNG files of a folder, in the natural order of their names. */
  ImageData
  read_slices(const std::string &folder);
} // namespace DoGIP::internal

#endif

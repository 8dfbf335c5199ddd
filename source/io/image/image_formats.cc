#include "io/image/image_formats.h"

namespace DoGIP::internal
{
  ImageData::ImageData(const std::vector<std::size_t> &sizes, const NumberType &type)
    : sizes(sizes)
  {
    double n_voxels = 1;
    for (const std::size_t size : sizes)
      n_voxels *= size;
    if (n_voxels == 0 || n_voxels > max_n_voxels)
      fail("It has ", n_voxels, " voxels, but the limits are 1 and ", max_n_voxels, '.');
    if (type.kind == NumberType::unsigned_integer && type.size == 1)
      values = std::vector<std::uint8_t>(n_voxels);
    else if (type.kind == NumberType::unsigned_integer && type.size == 2)
      values = std::vector<std::uint16_t>(n_voxels);
    else if (type.size <= (type.kind == NumberType::real ? 4 : 2))
      values = std::vector<float>(n_voxels);
    else
      values = std::vector<double>(n_voxels);
  }

  ImageData
  parse_image(const std::string_view content)
  {
    if (content.substr(0, 6) == "\x93NUMPY")
      return parse_npy(content);
    if (content.substr(0, 2) == "II" || content.substr(0, 2) == "MM")
      return parse_tiff(content);
    fail("It is neither a TIFF file nor a NumPy .npy file. Convert it to one of them.");
  }
} // namespace DoGIP::internal

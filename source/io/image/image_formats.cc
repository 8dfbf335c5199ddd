#include "io/image/image_formats.h"
#include <charconv>

namespace DoGIP::internal
{
  ImageData::ImageData(const std::vector<std::size_t> &sizes, const NumberType &type)
    : sizes(sizes)
    , type(type)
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

  void
  ImageData::check_channel(const std::size_t voxel, const double value, const bool is_alpha)
  {
    if (is_alpha && !alpha)
      alpha = value;
    if (value != (is_alpha ?
                    *alpha :
                    std::visit([&](const auto &array) -> double { return array[voxel]; }, values)))
      fail(is_alpha ? "Its transparency varies" :
                      "It has channels that differ, as a colour image does",
           ". Convert it to one grey channel. If they are three or four slices from tifffile, "
           "write them with photometric='minisblack'.");
  }

  void
  ImageData::restore_decimals()
  {
    const auto *const floats = std::get_if<std::vector<float>>(&values);
    if (floats == nullptr || type.kind != NumberType::real)
      return;
    const auto decimal = [&](const float value) {
      double               result = value;
      std::array<char, 40> text{};
      char *const first = text.data(), *const last = first + text.size();
      if (!std::isfinite(value) || value == std::floor(value))
        return result;
      if (type.size == 4)
        std::from_chars(first, std::to_chars(first, last, value).ptr, result);
      // Half precision has 11 bits, and five digits tell its numbers apart.
      for (int digits = 1; type.size == 2 && digits <= 5; ++digits)
        {
          std::from_chars(first,
                          std::to_chars(first, last, value, std::chars_format::general, digits).ptr,
                          result);
          if (std::abs(result - value) < std::ldexp(1., std::max(std::ilogb(result), -14) - 11))
            break;
        }
      return result;
    };
    if (std::all_of(floats->begin(), floats->end(),
                    [](const float value) { return value == std::floor(value); }))
      return;
    std::vector<double> decimals(floats->size());
    for (std::size_t i = 0; i < decimals.size(); ++i)
      decimals[i] =
        i > 0 && (*floats)[i] == (*floats)[i - 1] ? decimals[i - 1] : decimal((*floats)[i]);
    values = std::move(decimals);
  }

  ImageData
  parse_image(const std::string_view content, const bool is_slice)
  {
    if (content.substr(0, 6) == "\x93NUMPY")
      return parse_npy(content);
    if (content.substr(0, 4) == "\x89PNG")
      return parse_png(content);
    if (content.substr(0, 2) == "II" || content.substr(0, 2) == "MM")
      return parse_tiff(content, is_slice);
    fail("It is neither a TIFF, a PNG nor a NumPy .npy file. Convert it to one of them. If it is a "
         "volume without a header, give its size and type with --raw \"NX; NY; NZ; TYPE\".");
  }
} // namespace DoGIP::internal

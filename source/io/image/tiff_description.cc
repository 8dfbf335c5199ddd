#include "io/image/tiff_description.h"
#include "io/scanner.h"
#include <charconv>
#include <cmath>
#include <map>

namespace DoGIP::internal
{
  namespace
  {
    /** The text between a key and the next @p end, or nothing. */
    std::string
    text_after(const std::string &text, const std::string &key, const char end)
    {
      const std::size_t place = text.find(key);
      if (place == std::string::npos)
        return "";
      const std::size_t start = place + key.size();
      return std::string(
        trimmed(std::string_view(text).substr(start, text.find(end, start) - start)));
    }

    const std::map<std::string, double> &
    metres_per_unit()
    {
      static const std::map<std::string, double> metres = {
        {"m", 1},         {"meter", 1},      {"cm", 1e-2},  {"mm", 1e-3},       {"um", 1e-6},
        {"micron", 1e-6}, {"microns", 1e-6}, {"µm", 1e-6},  {"\\u00B5m", 1e-6}, {"&#181;m", 1e-6},
        {"nm", 1e-9},     {"Å", 1e-10},      {"pm", 1e-12}, {"inch", 0.0254},   {"in", 0.0254}};
      return metres;
    }

    double
    number_or(const std::string &text, double fallback)
    {
      const std::string_view digits = trimmed(text);
      std::from_chars(digits.data(), digits.data() + digits.size(), fallback);
      return fallback;
    }
  } // namespace

  TiffDescription::TiffDescription(const std::string &text, const Pages &pages)
    : voxel_size{pages.pixel_width, pages.pixel_height, pages.pixel_width}
  {
    if (text.rfind("ImageJ", 0) == 0 || text.rfind("SCIFIO", 0) == 0)
      read_imagej(text, pages);
    else if (text.find(" SizeZ=") != std::string::npos)
      read_ome(text, pages);
    else if (text.find("\"shape\":") != std::string::npos)
      read_tifffile(text, pages);
    else if (text.find("BinaryOnly") != std::string::npos && !pages.is_slice)
      warnings.emplace_back(
        "The image's description is in another file, so it may be only a part of its volume.");

    for (const double size : voxel_size)
      if (!(size > 0 && std::isfinite(size / voxel_size[0])))
        fail("It gives its voxels the size ", size, ". Set a positive one.");
    // The resolution is stored as a rounded fraction.
    for (double &size : voxel_size)
      size = std::abs(size / voxel_size[0] - 1) < 1e-3 ? voxel_size[0] : size;
  }

  void
  TiffDescription::check_axes(const double n_slices,
                              const double n_channels,
                              const double n_times,
                              const Pages &pages)
  {
    if (n_channels > 1 && n_slices * n_times == 1)
      fail(
        "It calls its ", n_channels,
        " pages channels. If they are slices, say so: in Fiji with Image > Hyperstacks > Re-order "
        "Hyperstack, and in tifffile with metadata={'axes': 'ZYX'}. Otherwise save one channel.");
    if (n_channels > 1 || (n_slices > 1 && n_times > 1))
      fail("It is a hyperstack with several channels or times. Save one channel at one time.");
    if (pages.is_slice)
      return;
    if (n_slices * n_times > pages.n_pages)
      fail("It announces ", n_slices * n_times, " slices, but has ", pages.n_pages,
           " pages. If the others are in files of their own, give their folder. Otherwise convert "
           "it in Python: numpy.save('volume.npy', tifffile.imread('volume.tif')).");
    if (n_slices * n_times < pages.n_pages && n_slices * n_times > 1)
      fail("It has ", pages.n_pages, " pages, but its first series has ", n_slices * n_times,
           ". Save one series.");
    if (n_times > 1)
      warnings.emplace_back("The image calls its pages times. They are taken as slices.");
  }

  void
  TiffDescription::convert_units(const std::array<std::string, 3> &units)
  {
    const std::map<std::string, double> &metres = metres_per_unit();
    for (const unsigned int i : {1, 2})
      if (!units[i].empty() && units[i] != units[0])
        {
          if (metres.count(units[0]) * metres.count(units[i]) == 0)
            fail("Its voxels are measured in both ", quoted_excerpt(units[0]), " and ",
                 quoted_excerpt(units[i]), ". Use one unit.");
          voxel_size[i] *= metres.at(units[i]) / metres.at(units[0]);
        }
  }

  void
  TiffDescription::read_imagej(const std::string &text, const Pages &pages)
  {
    const auto entry = [&](const std::string &key) {
      return text_after(text, '\n' + key + '=', '\n');
    };
    const double n_channels = number_or(entry("channels"), 1),
                 n_times    = number_or(entry("frames"), 1);
    check_axes(number_or(entry("slices"),
                         std::max(1., number_or(entry("images"), 1) / n_channels / n_times)),
               n_channels, n_times, pages);
    // The spacing is in the description's unit, and the resolution in that of its own tag.
    if (const auto unit = metres_per_unit().find(entry("unit"));
        pages.is_in_centimetres && unit != metres_per_unit().end())
      for (double &size : voxel_size)
        size *= metres_per_unit().at("cm") / unit->second;
    const double spacing = std::abs(number_or(entry("spacing"), 0));
    voxel_size[2]        = spacing > 0 ? spacing : voxel_size[0];
    convert_units({entry("unit"), entry("yunit"), spacing > 0 ? entry("zunit") : ""});
    // ImageJ leaves out a spacing of 1, but a stack that was only calibrated in the plane has none
    // either.
    if (spacing == 0 && voxel_size[0] != 1 && (pages.n_pages > 1 || pages.is_slice))
      (entry("unit") == "inch" || pages.is_slice ? notes : warnings)
        .push_back(concatenate(
          "The image gives no spacing of its slices, so that is taken as the width of a pixel, ",
          voxel_size[0], ". If it is 1, as ImageJ assumes, save the image in another unit."));

    // ImageJ's functions 0 to 3 are the polynomials of the degrees 1 to 4.
    if (const double function = entry("c0").empty() ? -1 : number_or(entry("cf"), -1); function > 3)
      fail("Its calibration is no polynomial. Apply it in Fiji with Image > Type > 32-bit.");
    else
      for (int i = 0; function >= 0 && i < function + 2; ++i)
        calibration.push_back(number_or(entry(concatenate('c', i)), 0));
    if (!calibration.empty())
      notes.emplace_back("The grey values are those after ImageJ's calibration.");
  }

  void
  TiffDescription::read_ome(const std::string &text, const Pages &pages)
  {
    const auto entry = [&](const std::string &key) {
      return text_after(text, ' ' + key + "=\"", '"') + text_after(text, ' ' + key + "='", '\'');
    };
    const double n_slices = number_or(entry("SizeZ"), 1), n_times = number_or(entry("SizeT"), 1);
    if (text.find(" SizeZ=") != text.rfind(" SizeZ="))
      fail("It holds several series of images. Save one series.");
    check_axes(n_slices, std::ceil(number_or(entry("SizeC"), 1) / pages.n_samples), n_times, pages);
    if (entry("PhysicalSizeX").empty() && entry("PhysicalSizeZ").empty())
      return;
    std::array<std::string, 3> units;
    for (unsigned int i = 0; i < 3; ++i)
      {
        const std::string key  = concatenate("PhysicalSize", "XYZ"[i]);
        const double      size = number_or(entry(key), 0);
        voxel_size[i]          = size > 0 ? size : i == 0 ? 1 : voxel_size[0];
        if (i == 0 || size > 0)
          units[i] = entry(key + "Unit").empty() ? "µm" : entry(key + "Unit");
      }
    convert_units(units);
  }

  void
  TiffDescription::read_tifffile(const std::string &text, const Pages &pages)
  {
    if (pages.has_planes)
      fail("Its three or four planes may be colour channels or slices. Write slices with "
           "photometric='minisblack', or save one channel.");
    const std::string   axes = text_after(text_after(text, "\"axes\":", ','), "\"", '"');
    std::istringstream  list(text_after(text_after(text, "\"shape\":", ']'), "[", ']'));
    std::vector<double> shape;
    for (std::string size; std::getline(list, size, ',');)
      shape.push_back(number_or(size, 1));

    // The last axes make up a page. Of the others, the first that is not named otherwise is z.
    for (double size = 1; !shape.empty() && size < 1. * pages.n_pixels * pages.n_samples;
         shape.pop_back())
      size *= shape.back();
    double n_slices = 1, n_channels = 1, n_times = 1;
    for (std::size_t i = 0; i < shape.size(); ++i)
      {
        const char axis = i < axes.size() ? axes[i] : 'Z';
        (axis == 'C' || axis == 'S'  ? n_channels :
         axis == 'T' || n_slices > 1 ? n_times :
                                       n_slices) *= shape[i];
      }
    check_axes(n_slices, n_channels, n_times, pages);
    if (pages.has_more_series)
      warnings.emplace_back(
        "Each page of the image is a series of its own. They are taken as slices.");
    if (const double spacing = number_or(text_after(text, "\"spacing\":", ','), 0); spacing > 0)
      voxel_size[2] = spacing;
  }
} // namespace DoGIP::internal

#ifndef dogip_internal_io_image_tiff_description_h
#define dogip_internal_io_image_tiff_description_h

#include <array>
#include <string>
#include <vector>

namespace DoGIP::internal
{
  /** What ImageJ, OME and Python's tifffile write into the description of a TIFF file's first page.
   */
  struct TiffDescription
  {
    /** What the pages themselves show. */
    struct Pages
    {
      std::size_t n_pages, n_samples, n_pixels;
      /** Whether later pages begin a series of their own. */
      bool has_more_series;
      /** Whether other files hold the rest of the stack. */
      bool is_slice;
      /** The size of a pixel according to the file's resolution, or 1 if it states none. */
      double pixel_width, pixel_height;
      /** Whether a page has several channels, each stored on its own. */
      bool has_planes;
      /** Whether the resolution is stated per centimetre. Inches mean little, as they are the
       * default. */
      bool is_in_centimetres;
    };

    /** @throws unless the pages are the slices of one whole volume. */
    TiffDescription(const std::string &text, const Pages &pages);

    std::array<double, 3> voxel_size;

    /** The coefficients of the polynomial that turns a stored value into a grey value, if there is
     * one. */
    std::vector<double> calibration;

    std::vector<std::string> notes, warnings;

  private:
    void
    read_imagej(const std::string &text, const Pages &pages);

    void
    read_ome(const std::string &text, const Pages &pages);

    void
    read_tifffile(const std::string &text, const Pages &pages);

    void
    check_axes(double n_slices, double n_channels, double n_times, const Pages &pages);

    /**
     * Convert the voxel's sizes along x, y and z from these @p units to a common one. An empty
     * unit stands for that of x.
     */
    void
    convert_units(const std::array<std::string, 3> &units);
  };
} // namespace DoGIP::internal

#endif

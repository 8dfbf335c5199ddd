#include "io/image/image_formats.h"
#include "io/image/tiff_description.h"

#ifdef DOGIP_WITH_TIFF
#  include <tiffio.h>

#  include <cstdarg>
#  include <cstdio>
#  include <sstream>
#endif

namespace DoGIP::internal
{
#ifndef DOGIP_WITH_TIFF
  ImageData
  parse_tiff(std::string_view /*content*/, bool /*is_slice*/)
  {
    fail("This DoGIP was built without libtiff. Install it (on Debian: libtiff-dev) and build "
         "again, or convert the image to .npy.");
  }
#else
  namespace
  {
    thread_local std::string tiff_error;

    /** Captures libtiff's messages: while it lives, none is printed and the first error is kept. */
    class TiffMessages
    {
    public:
      TiffMessages()
        : old_error(TIFFSetErrorHandler(record))
        , old_warning(TIFFSetWarningHandler(nullptr))
      {
        tiff_error.clear();
      }

      ~TiffMessages()
      {
        TIFFSetErrorHandler(old_error);
        TIFFSetWarningHandler(old_warning);
      }

      TiffMessages(const TiffMessages &) = delete;

      /** Throw if @p success is false or libtiff has reported an error. */
      static void
      check(const bool success)
      {
        if (!success || !tiff_error.empty())
          fail("The TIFF file is damaged or truncated: ",
               tiff_error.empty() ? "data are missing" : tiff_error, '.');
      }

    private:
      static void
      record(const char * /*module*/, const char *format, va_list arguments)
      {
        std::array<char, 200> text{};
        if (tiff_error.empty() && std::vsnprintf(text.data(), text.size(), format, arguments) > 0)
          tiff_error = text.data();
        // libtiff drops such a tag if its value is wrong, and goes on.
        for (const char *tag :
             {"ResolutionUnit", "Orientation", "FillOrder", "XResolution", "YResolution"})
          if (tiff_error.find(tag) != std::string::npos)
            tiff_error.clear();
      }

      const TIFFErrorHandler old_error, old_warning;
    };

    /** Lets libtiff read from memory. */
    struct MemoryFile
    {
      TIFF *
      open()
      {
        const auto read = [](thandle_t handle, void *target, const tmsize_t size) -> tmsize_t {
          MemoryFile       &file = *static_cast<MemoryFile *>(handle);
          const std::size_t n_read =
            file.place < file.content.size() ?
              file.content.copy(static_cast<char *>(target), size, file.place) :
              0;
          file.place += n_read;
          return n_read;
        };
        const auto seek = [](thandle_t handle, const toff_t offset, const int origin) {
          MemoryFile &file  = *static_cast<MemoryFile *>(handle);
          return file.place = offset + (origin == SEEK_CUR ? file.place :
                                        origin == SEEK_END ? file.content.size() :
                                                             0);
        };
        const auto size = [](thandle_t handle) -> toff_t {
          return static_cast<MemoryFile *>(handle)->content.size();
        };
        const auto write = [](thandle_t /*handle*/, void * /*source*/,
                              tmsize_t /*size*/) -> tmsize_t { return -1; };
        return TIFFClientOpen(
          "image", "rm", this, read, write, seek, [](thandle_t /*handle*/) { return 0; }, size,
          nullptr, nullptr);
      }

      std::string_view content;
      toff_t           place = 0;
    };

    template <typename T>
    T
    tiff_field(TIFF *tiff, const std::uint32_t tag)
    {
      T value = 0;
      TIFFGetFieldDefaulted(tiff, tag, &value);
      return value;
    }

    /** The layout of the current page. */
    struct Page
    {
      explicit Page(TIFF *tiff)
        : width(tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH))
        , height(tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH))
        , n_bits(tiff_field<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE))
        , format(tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT))
        , n_channels(tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL))
        , photometric(tiff_field<std::uint16_t>(tiff, TIFFTAG_PHOTOMETRIC))
      {
        std::uint16_t n_extra = 0, *extra = nullptr;
        has_alpha = TIFFGetField(tiff, TIFFTAG_EXTRASAMPLES, &n_extra, &extra) != 0 &&
                    n_extra > 0 && n_channels > 1 && extra[n_extra - 1] != EXTRASAMPLE_UNSPECIFIED;
        if (n_channels > 4 || (n_channels > 1 && photometric > PHOTOMETRIC_RGB))
          fail("It has ", n_channels,
               " channels per pixel, as a colour image does. Convert it to one grey channel.");
        if (tiff_field<std::uint32_t>(tiff, TIFFTAG_IMAGEDEPTH) > 1)
          fail("One of its pages holds several planes. Convert it in Python: "
               "numpy.save('volume.npy', tifffile.imread('volume.tif')).");
        if (format > SAMPLEFORMAT_IEEEFP || !type().is_valid() ||
            (n_bits % 8 != 0 && 8 % n_bits != 0))
          fail("Its samples have ", n_bits, " bits in the format ", format,
               ". Save it with 8 or 16 bits, or as float.");
      }

      NumberType
      type() const
      {
        return {format == SAMPLEFORMAT_IEEEFP ? NumberType::real :
                format == SAMPLEFORMAT_INT    ? NumberType::signed_integer :
                                                NumberType::unsigned_integer,
                (n_bits + 7) / 8};
      }

      /** The sample @p x of a row. Samples below 8 bits are packed into bytes. */
      double
      sample(const char *row, const std::size_t x) const
      {
        if (n_bits >= 8)
          return type().read(row + x * n_bits / 8);
        return static_cast<unsigned char>(row[x * n_bits / 8]) >> (8 - n_bits - x * n_bits % 8) &
               ((1U << n_bits) - 1);
      }

      std::size_t  width, height;
      unsigned int n_bits, format, n_channels, photometric;
      bool         has_alpha;
    };

    /** Read the current page into the slice @p z. A strip is treated as a page-wide tile. */
    void
    read_page(TIFF                      *tiff,
              const Page                &page,
              const std::size_t          z,
              const std::vector<double> &calibration,
              ImageData                 &image)
    {
      const bool        is_tiled = TIFFIsTiled(tiff) != 0;
      const std::size_t width =
        is_tiled ? tiff_field<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH) : page.width;
      const std::size_t height =
        is_tiled ?
          tiff_field<std::uint32_t>(tiff, TIFFTAG_TILELENGTH) :
          std::min<std::size_t>(tiff_field<std::uint32_t>(tiff, TIFFTAG_ROWSPERSTRIP), page.height);
      // A tile may exceed its page. The bound keeps a damaged size from taking all memory.
      constexpr std::size_t max_overhang = 4096;
      TiffMessages::check(width > 0 && height > 0 && width <= page.width + max_overhang &&
                          height <= page.height + max_overhang);
      // The channels alternate within a block, or each has its own blocks.
      const unsigned int n_together =
        tiff_field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ?
          1 :
          page.n_channels;
      const std::size_t row_size = (width * n_together * page.n_bits + 7) / 8;
      const auto        store    = [&](const std::size_t voxel, const unsigned int channel,
                             const double stored) {
        double grey = calibration.empty() ? stored : 0;
        for (std::size_t i = calibration.size(); i-- > 0;)
          grey = grey * stored + calibration[i];
        if (channel == 0)
          image.set(voxel, grey);
        else
          image.check_channel(voxel, grey, page.has_alpha && channel + 1 == page.n_channels);
      };
      std::vector<char> block(row_size * height);
      for (unsigned int plane = 0; plane < page.n_channels; plane += n_together)
        for (std::size_t top = 0; top < page.height; top += height)
          for (std::size_t left = 0; left < page.width; left += width)
            {
              const std::size_t n_rows = std::min(height, page.height - top);
              const tmsize_t    n_read =
                is_tiled ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, plane),
                                                  block.data(), block.size()) :
                              TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane),
                                                   block.data(), block.size());
              TiffMessages::check(n_read >= static_cast<tmsize_t>(n_rows * row_size));
              for (std::size_t y = 0; y < n_rows; ++y)
                for (std::size_t x = 0; x < std::min(width, page.width - left); ++x)
                  for (unsigned int c = 0; c < n_together; ++c)
                    store(left + x + page.width * (top + y + page.height * z), plane + c,
                          page.sample(&block[y * row_size], x * n_together + c));
            }
    }

    bool
    is_thumbnail(TIFF *tiff)
    {
      return (tiff_field<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
    }

    std::string
    description_of(TIFF *tiff)
    {
      const char *const text = tiff_field<const char *>(tiff, TIFFTAG_IMAGEDESCRIPTION);
      return text != nullptr ? text : "";
    }

    double
    pixel_size(TIFF *tiff, const std::uint32_t tag)
    {
      const float resolution = tiff_field<float>(tiff, tag);
      return resolution > 0 && std::isfinite(resolution) ? 1. / resolution : 0;
    }

    /** Say where the grey values or their order are not what a viewer shows. */
    void
    note_appearance(TIFF *tiff, const Page &page, std::vector<std::string> &notes)
    {
      if (page.photometric == PHOTOMETRIC_MINISWHITE)
        notes.emplace_back("The image has white as zero. The grey values are the stored ones, the "
                           "inverse of what a viewer shows.");
      if (page.photometric == PHOTOMETRIC_PALETTE)
        notes.emplace_back("The grey values are the indices of the image's palette.");
      if (page.n_channels > 1)
        notes.emplace_back("The image's channels are equal, and are read as one.");
      if (tiff_field<std::uint16_t>(tiff, TIFFTAG_ORIENTATION) > ORIENTATION_TOPLEFT)
        notes.emplace_back("The image's Orientation is not applied. Its rows and columns are taken "
                           "as they are stored.");
    }
  } // namespace

  ImageData
  parse_tiff(const std::string_view content, const bool is_slice)
  {
    const TiffMessages                                messages;
    MemoryFile                                        source{content};
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> file(source.open(), TIFFClose);
    TiffMessages::check(file != nullptr);
    TIFF *const tiff = file.get();

    const Page  first(tiff);
    std::size_t n_pages         = 0;
    bool        has_more_series = false;
    do
      if (n_pages == 0 || !is_thumbnail(tiff))
        {
          const Page page(tiff);
          if (page.width != first.width || page.height != first.height ||
              page.n_bits != first.n_bits || page.format != first.format ||
              page.n_channels != first.n_channels)
            fail("Its page ", n_pages + 1,
                 " differs from the first in size or type. All slices must be alike.");
          has_more_series |=
            n_pages > 0 && description_of(tiff).find("\"shape\":") != std::string::npos;
          ++n_pages;
        }
    while (TIFFReadDirectory(tiff) != 0);
    TiffMessages::check(TIFFSetDirectory(tiff, 0) != 0);
    const double width             = pixel_size(tiff, TIFFTAG_XRESOLUTION),
                 height            = pixel_size(tiff, TIFFTAG_YRESOLUTION);
    const bool            has_size = width > 0 && height > 0;
    const TiffDescription description(
      description_of(tiff),
      {n_pages, first.n_channels, first.width * first.height, has_more_series, is_slice,
       has_size ? width : 1, has_size ? height : 1,
       first.n_channels > 1 &&
         tiff_field<std::uint16_t>(tiff, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE,
       has_size && tiff_field<std::uint16_t>(tiff, TIFFTAG_RESOLUTIONUNIT) == RESUNIT_CENTIMETER});

    // Refuse sizes that the file cannot hold, before memory is allocated for them. No lossless
    // scheme in use packs better than this ratio.
    const double best_ratio =
      tiff_field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_NONE ? 1 : 40000;
    if (1. * first.width * first.height * n_pages * first.n_bits / 8 > best_ratio * content.size())
      fail("It announces ", first.width, " x ", first.height, " x ", n_pages, " voxels, which its ",
           content.size(), " bytes cannot hold. It is truncated or damaged.");

    // The usual calibration only shifts 16 bits, and then a narrow type still holds the result.
    const std::vector<double> &calibration = description.calibration;
    const bool is_shift = calibration == std::vector{-32768., 1.} && first.n_bits == 16;
    ImageData  image(n_pages > 1 ? std::vector{first.width, first.height, n_pages} :
                                   std::vector{first.width, first.height},
                    calibration.empty() ? first.type() :
                     is_shift            ? NumberType{NumberType::signed_integer, 2} :
                                           NumberType{NumberType::real, 8});
    std::tie(image.voxel_size, image.notes, image.warnings) =
      std::tie(description.voxel_size, description.notes, description.warnings);
    note_appearance(tiff, first, image.notes);
    for (std::size_t z = 0; z < n_pages; TIFFReadDirectory(tiff))
      if (z == 0 || !is_thumbnail(tiff))
        read_page(tiff, first, z++, calibration, image);
    return image;
  }
#endif
} // namespace DoGIP::internal

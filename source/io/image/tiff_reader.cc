#include "io/image/image_formats.h"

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
  parse_tiff(std::string_view /*content*/)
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
      {
        if (const unsigned int n_channels =
              tiff_field<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL);
            n_channels != 1)
          fail("It has ", n_channels,
               " channels per pixel, as a colour image does. Convert it to one grey channel.");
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

      /** The grey value of the pixel @p x in a row. Samples below 8 bits are packed into bytes. */
      double
      sample(const char *row, const std::size_t x) const
      {
        if (n_bits >= 8)
          return type().read(row + x * n_bits / 8);
        return static_cast<unsigned char>(row[x * n_bits / 8]) >> (8 - n_bits - x * n_bits % 8) &
               ((1U << n_bits) - 1);
      }

      std::size_t  width, height;
      unsigned int n_bits, format;
    };

    /** Read the current page into the slice @p z. A strip is treated as a page-wide tile. */
    void
    read_page(TIFF *tiff, const Page &page, const std::size_t z, ImageData &image)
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
      const std::size_t row_size = (width * page.n_bits + 7) / 8;
      std::vector<char> block(row_size * height);
      for (std::size_t top = 0; top < page.height; top += height)
        for (std::size_t left = 0; left < page.width; left += width)
          {
            const std::size_t n_rows = std::min(height, page.height - top);
            const tmsize_t    n_read =
              is_tiled ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, 0),
                                                block.data(), block.size()) :
                            TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, 0), block.data(),
                                                 block.size());
            TiffMessages::check(n_read >= static_cast<tmsize_t>(n_rows * row_size));
            for (std::size_t y = 0; y < n_rows; ++y)
              for (std::size_t x = 0; x < std::min(width, page.width - left); ++x)
                image.set(left + x + page.width * (top + y + page.height * z),
                          page.sample(&block[y * row_size], x));
          }
    }

    bool
    is_thumbnail(TIFF *tiff)
    {
      return (tiff_field<std::uint32_t>(tiff, TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
    }

    /** The number of axes longer than one, in the list that Python's tifffile writes. */
    unsigned int
    n_stated_axes(const std::string &description)
    {
      const std::string  key = "{\"shape\": [";
      std::istringstream sizes(
        description.rfind(key, 0) == 0 ?
          description.substr(key.size(), description.find(']') - key.size()) :
          "");
      unsigned int n_axes = 0;
      for (std::string size; std::getline(sizes, size, ',');)
        n_axes += std::strtoull(size.c_str(), nullptr, 10) > 1 ? 1 : 0;
      return n_axes;
    }

    /**
     * Throw if the pages are not simply the slices of one volume, but also channels or times, or if
     * slices are missing. ImageJ, OME and tifffile record this in the image description.
     */
    void
    check_description(TIFF *tiff, const std::size_t n_pages)
    {
      const char *const text         = tiff_field<const char *>(tiff, TIFFTAG_IMAGEDESCRIPTION);
      const std::string description  = text != nullptr ? text : "";
      const auto        number_after = [&](const std::string &key) {
        const std::size_t place = description.find(key);
        return place == std::string::npos ?
                        1 :
                        std::strtoull(&description[place + key.size()], nullptr, 10);
      };
      const auto count = [&](const std::string &key) {
        return description.rfind("ImageJ", 0) == 0 ? number_after('\n' + key + '=') : 1;
      };
      if (count("channels") > 1 || (count("frames") > 1 && count("slices") > 1) ||
          number_after(" SizeC=\"") > 1 ||
          (number_after(" SizeT=\"") > 1 && number_after(" SizeZ=\"") > 1) ||
          n_stated_axes(description) > 3)
        fail("It is a hyperstack with several channels or times. Save one channel at one time.");
      if (count("images") > n_pages)
        fail("It announces ", count("images"), " slices, but has ", n_pages,
             " pages. Save it as a plain multi-page TIFF, or as .npy.");
    }
  } // namespace

  ImageData
  parse_tiff(const std::string_view content)
  {
    const TiffMessages                                messages;
    MemoryFile                                        source{content};
    const std::unique_ptr<TIFF, decltype(&TIFFClose)> file(source.open(), TIFFClose);
    TiffMessages::check(file != nullptr);
    TIFF *const tiff = file.get();

    const Page  first(tiff);
    std::size_t n_pages = 0;
    do
      if (n_pages == 0 || !is_thumbnail(tiff))
        {
          const Page page(tiff);
          if (page.width != first.width || page.height != first.height ||
              page.n_bits != first.n_bits || page.format != first.format)
            fail("Its page ", n_pages + 1,
                 " differs from the first in size or type. All slices must be alike.");
          ++n_pages;
        }
    while (TIFFReadDirectory(tiff) != 0);
    TiffMessages::check(TIFFSetDirectory(tiff, 0) != 0);
    check_description(tiff, n_pages);

    // Refuse sizes that the file cannot hold, before memory is allocated for them. No lossless
    // scheme in use packs better than this ratio.
    const double best_ratio =
      tiff_field<std::uint16_t>(tiff, TIFFTAG_COMPRESSION) == COMPRESSION_NONE ? 1 : 40000;
    if (1. * first.width * first.height * n_pages * first.n_bits / 8 > best_ratio * content.size())
      fail("It announces ", first.width, " x ", first.height, " x ", n_pages, " voxels, which its ",
           content.size(), " bytes cannot hold. It is truncated or damaged.");

    ImageData image(n_pages > 1 ? std::vector{first.width, first.height, n_pages} :
                                  std::vector{first.width, first.height},
                    first.type());
    for (std::size_t z = 0; z < n_pages; TIFFReadDirectory(tiff))
      if (z == 0 || !is_thumbnail(tiff))
        read_page(tiff, first, z++, image);
    return image;
  }
#endif
} // namespace DoGIP::internal

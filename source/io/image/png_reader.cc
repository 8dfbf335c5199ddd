#include "io/image/image_formats.h"

#ifdef DOGIP_WITH_PNG
#  include <png.h>

#  include <functional>
#endif

namespace DoGIP::internal
{
#ifndef DOGIP_WITH_PNG
  ImageData
  parse_png(std::string_view /*content*/)
  {
    fail("This DoGIP was built without libpng. Install it (on Debian: libpng-dev) and build again, "
         "or convert the image to .npy.");
  }
#else
  namespace
  {
    /** Lets libpng read from memory, and turns its errors into exceptions. */
    class PngFile
    {
    public:
      explicit PngFile(const std::string_view content)
        : rest(content)
      {
        const auto on_error = [](png_structp png, const char *text) {
          static_cast<PngFile *>(png_get_error_ptr(png))->message = text;
          png_longjmp(png, 1);
        };
        png  = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                      [](png_structp /*png*/, const char  */*text*/) {});
        info = png_create_info_struct(png);
        if (info == nullptr)
          throw std::bad_alloc();
        png_set_read_fn(png, this, [](png_structp png, png_bytep target, const std::size_t size) {
          std::string_view &bytes = static_cast<PngFile *>(png_get_io_ptr(png))->rest;
          if (bytes.copy(reinterpret_cast<char *>(target), size) < size)
            png_error(png, "data are missing");
          bytes.remove_prefix(size);
        });
      }

      ~PngFile()
      {
        png_destroy_read_struct(&png, &info, nullptr);
      }

      PngFile(const PngFile &) = delete;

      /**
       * Run @p work, and throw if libpng reports an error. libpng then leaves @p work by a long
       * jump, so @p work must hold nothing with a destructor.
       */
      void
      call(const std::function<void()> &work)
      {
        if (setjmp(png_jmpbuf(png)) != 0)
          fail("The PNG file is damaged or truncated: ", message, '.');
        work();
      }

      bool
      has_coloured_palette() const
      {
        png_colorp colours = nullptr;
        int        size    = 0;
        return png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE &&
               png_get_PLTE(png, info, &colours, &size) != 0 &&
               std::any_of(colours, colours + size, [](const png_color &colour) {
                 return colour.red != colour.green || colour.red != colour.blue;
               });
      }

      png_structp png  = nullptr;
      png_infop   info = nullptr;

    private:
      std::string_view rest;
      std::string      message;
    };
  } // namespace

  ImageData
  parse_png(const std::string_view content)
  {
    PngFile file(content);
    file.call([&] { png_read_info(file.png, file.info); });
    if (content.substr(0, content.find("IDAT")).find(std::string_view("\0\0\0\10acTL", 8)) !=
        std::string_view::npos)
      fail("It is an animation. Save its frames as a folder of slices.");
    const std::size_t width             = png_get_image_width(file.png, file.info),
                      height            = png_get_image_height(file.png, file.info);
    constexpr double best_deflate_ratio = 1032;
    if (1. * png_get_rowbytes(file.png, file.info) * height > best_deflate_ratio * content.size())
      fail("It announces ", width, " x ", height, " pixels, which its ", content.size(),
           " bytes cannot hold. It is truncated or damaged.");

    // Programs pack grey images into palettes or fewer bits unasked. A coloured palette marks
    // labels.
    const bool has_labels = file.has_coloured_palette();
    ImageData  image({width, height},
                     {NumberType::unsigned_integer,
                     png_get_bit_depth(file.png, file.info) == 16 ? 2U : 1U, is_little_endian()});
    file.call([&] {
      has_labels ? png_set_packing(file.png) : png_set_expand(file.png);
      png_set_interlace_handling(file.png);
      png_read_update_info(file.png, file.info);
    });
    const std::size_t n_channels = png_get_channels(file.png, file.info),
                      row_size   = png_get_rowbytes(file.png, file.info);
    std::vector<char>      data(row_size * height);
    std::vector<png_bytep> rows(height);
    for (std::size_t y = 0; y < height; ++y)
      rows[y] = reinterpret_cast<png_bytep>(&data[y * row_size]);
    file.call([&] { png_read_image(file.png, rows.data()); });

    for (std::size_t i = 0; i < width * height * n_channels; ++i)
      if (const double value = image.type.read(&data[i * image.type.size]); i % n_channels == 0)
        image.set(i / n_channels, value);
      else
        image.check_channel(i / n_channels, value,
                            n_channels % 2 == 0 && (i + 1) % n_channels == 0);
    if (has_labels)
      image.notes.emplace_back("The grey values are the indices of the image's palette.");
    if (const double aspect = png_get_pixel_aspect_ratio(file.png, file.info); aspect > 0)
      image.voxel_size[1] = 1 / aspect;
    return image;
  }
#endif
} // namespace DoGIP::internal

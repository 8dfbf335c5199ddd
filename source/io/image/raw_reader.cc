#include "io/files.h"
#include "io/image/image_formats.h"
#include <iomanip>

namespace DoGIP::internal
{
  namespace
  {
    NumberType
    raw_type(const std::string &name)
    {
      constexpr std::array<const char *, 3> words = {"uint", "int", "float"};
      const std::string                     text  = lower_case(name == "bool" ? "uint8" : name);
      for (const NumberType::Kind kind :
           {NumberType::unsigned_integer, NumberType::signed_integer, NumberType::real})
        for (const unsigned int size : {1, 2, 4, 8})
          for (const std::string order : {"", "<", ">", "|"})
            if (const NumberType type{kind, size, (order == ">") == is_little_endian()};
                type.is_valid() && (text == concatenate(order, words[kind], 8 * size) ||
                                    text == concatenate(order, words[kind][0], size)))
              return type;
      fail("The type ", quoted_excerpt(name),
           " is not known. Give one such as uint8, int16 or float32, with '>' before it for "
           "big-endian data.");
    }
  } // namespace

  ImageData
  parse_raw(const std::string_view          content,
            const std::vector<std::size_t> &sizes,
            const std::string              &type_name)
  {
    const NumberType type    = raw_type(type_name);
    double           n_bytes = type.size;
    std::string      shape;
    for (const std::size_t size : sizes)
      {
        n_bytes *= size;
        shape += concatenate(shape.empty() ? "" : " x ", size);
      }
    if (n_bytes != content.size())
      fail("It has ", content.size(), " bytes, but ", shape, " voxels of ", type_name, " take ",
           std::setprecision(15), n_bytes,
           ". Check the sizes and the type, and that it has no header.");
    ImageData image(sizes, type);
    for (std::size_t voxel = 0; voxel * type.size < content.size(); ++voxel)
      image.set(voxel, type.read(&content[voxel * type.size]));
    return image;
  }
} // namespace DoGIP::internal

#include "io/image/image_formats.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The text after the colon of a @p key in the header, which is a Python dictionary. */
    std::string_view
    header_entry(const std::string_view header, const std::string_view key)
    {
      const std::size_t colon = header.find(':', header.find(key));
      if (colon == std::string_view::npos)
        fail("Its header has no '", key, "'. The file is damaged; save it again with numpy.save.");
      return trimmed(header.substr(colon + 1));
    }

    NumberType
    npy_type(const std::string_view entry)
    {
      // An entry such as '<f8' gives the byte order, the kind and the size.
      if (entry.size() >= 5 && entry[0] == entry[4] &&
          std::string_view("buif").find(entry[2]) != std::string_view::npos)
        {
          const NumberType type{entry[2] == 'f' ? NumberType::real :
                                entry[2] == 'i' ? NumberType::signed_integer :
                                                  NumberType::unsigned_integer,
                                static_cast<unsigned int>(entry[3] - '0'),
                                entry[1] == (is_little_endian() ? '>' : '<')};
          if (type.is_valid())
            return type;
        }
      fail("Its type is ", quoted_excerpt(entry.substr(0, entry.find(','))),
           ". Save booleans, integers or real numbers of up to 64 bits.");
    }

    /** Parse a Python tuple such as (3, 4), in which a number may end in L. */
    std::vector<std::size_t>
    npy_shape(const std::string_view entry)
    {
      std::string list(entry.substr(0, entry.find(')')));
      std::replace_if(
        list.begin(), list.end(),
        [](const char letter) { return letter == '(' || letter == ',' || letter == 'L'; }, ' ');
      std::vector<std::size_t> shape;
      for (Scanner numbers(list); !numbers.at_end();)
        shape.push_back(std::max<std::int64_t>(numbers.integer(), 0));
      if (shape.size() != 2 && shape.size() != 3)
        fail("The array has ", shape.size(),
             " dimensions, but an image has 2 or 3, with one grey value per voxel.");
      return shape;
    }
  } // namespace

  ImageData
  parse_npy(const std::string_view content)
  {
    Scanner                in(content);
    const bool             swap = !is_little_endian(), is_first_version = in.bytes(8)[6] == 1;
    const std::string_view header =
      in.bytes(is_first_version ? in.binary<std::uint16_t>(swap) : in.binary<std::uint32_t>(swap));
    const NumberType type       = npy_type(header_entry(header, "descr"));
    const bool       is_fortran = header_entry(header, "fortran_order").substr(0, 4) == "True";
    const std::vector<std::size_t> shape = npy_shape(header_entry(header, "shape"));

    const std::size_t nx = shape.back(), ny = shape[shape.size() - 2],
                      nz = shape.size() == 3 ? shape[0] : 1;
    const std::size_t n_voxels =
      in.checked_count(std::min(1. * nx * ny * nz, whole_number_limit), type.size, "voxels");
    ImageData         image({shape.rbegin(), shape.rend()}, type);
    const char *const data  = in.bytes(n_voxels * type.size).data();
    std::size_t       voxel = 0;
    for (std::size_t z = 0; z < nz; ++z)
      for (std::size_t y = 0; y < ny; ++y)
        for (std::size_t x = 0; x < nx; ++x, ++voxel)
          image.set(voxel,
                    type.read(data + type.size * (is_fortran ? z + nz * (y + ny * x) : voxel)));
    return image;
  }
} // namespace DoGIP::internal

#include <dogip/io/image_file.h>

#include <optional>

#include "base/collective.h"
#include "io/files.h"
#include "io/image/image_formats.h"

namespace DoGIP
{
  Image
  read_image(const std::string &path, MPI_Comm communicator)
  {
    std::optional<internal::ImageData> data;
    internal::collectively(communicator, [&] {
      const std::string content = internal::read_file(path, "image");
      data                      = internal::in_context("Cannot read the image '" + path + "'. ",
                                                       [&] { return internal::parse_image(content); });
    });
    return {data->sizes, std::move(data->values)};
  }

  Image
  read_raw_image(const std::string              &path,
                 const std::vector<std::size_t> &sizes,
                 const std::string              &type,
                 MPI_Comm                        communicator)
  {
    std::optional<internal::ImageData> data;
    internal::collectively(communicator, [&] {
      const std::string content = internal::read_file(path, "image");
      data                      = internal::in_context("Cannot read the image '" + path + "'. ",
                                                       [&] { return internal::parse_raw(content, sizes, type); });
    });
    return {data->sizes, std::move(data->values)};
  }
} // namespace DoGIP

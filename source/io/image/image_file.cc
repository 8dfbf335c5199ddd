#include <dogip/io/image/image_file.h>

#include <optional>

#include "base/collective.h"
#include "io/files.h"
#include "io/image/image_formats.h"
#include <filesystem>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. Read a file with @p parse, or a folder of slices if @p may_be_folder. */
      Scan
      read_with(const std::string                                &path,
                const bool                                        may_be_folder,
                const std::function<ImageData(std::string_view)> &parse,
                MPI_Comm                                          communicator)
      {
        std::optional<ImageData> data;
        collectively(communicator, [&] {
          std::error_code unreadable;
          const bool is_folder = may_be_folder && std::filesystem::is_directory(path, unreadable);
          const std::string content = is_folder ? "" : read_file(path, "image");
          data                      = in_context("Cannot read the image '" + path + "'. ",
                                                 [&] { return is_folder ? read_slices(path) : parse(content); });
          data->restore_decimals();
        });
        return {
          {data->sizes, std::move(data->values)}, data->voxel_size, data->notes, data->warnings};
      }
    } // namespace
  }   // namespace internal

  Scan
  read_scan(const std::string &path, MPI_Comm communicator)
  {
    return internal::read_with(
      path, true, [](const std::string_view content) { return internal::parse_image(content); },
      communicator);
  }

  Image
  read_image(const std::string &path, MPI_Comm communicator)
  {
    return read_scan(path, communicator).image;
  }

  Image
  read_raw_image(const std::string              &path,
                 const std::vector<std::size_t> &sizes,
                 const std::string              &type,
                 MPI_Comm                        communicator)
  {
    return internal::read_with(
             path, false,
             [&](const std::string_view content) {
               return internal::parse_raw(content, sizes, type);
             },
             communicator)
      .image;
  }
} // namespace DoGIP

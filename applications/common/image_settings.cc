#include "common/image_settings.h"
#include "common/expression_fields.h"
#include "common/messages.h"
#include <dogip/io/image_file.h>

namespace DoGIP::applications
{
  void
  ImageSettings::add_to(CommandLine &options, const std::string &help)
  {
    options.add_path("image", path, help);
    options.add("raw", raw, "\"NX; NY[; NZ]; TYPE\"",
                "The image has no header; x runs fastest, and TYPE is such as uint8");
  }

  std::optional<Image>
  ImageSettings::read() const
  {
    DOGIP_REQUIRE(raw.empty() || !path.empty(), "--raw needs an --image.");
    if (path.empty())
      return std::nullopt;
    if (raw.empty())
      return read_image(path, MPI_COMM_WORLD);

    const std::vector<std::string> parts = split_components(
      "raw", raw, std::clamp<int>(std::count(raw.begin(), raw.end(), ';') + 1, 3, 4));
    std::vector<std::size_t> sizes;
    for (auto part = parts.begin(); part + 1 != parts.end(); ++part)
      {
        DOGIP_REQUIRE(!part->empty() && part->size() < 12 &&
                        part->find_first_not_of("0123456789") == std::string::npos,
                      "--raw needs whole numbers of voxels and then a type, but has '", *part,
                      "'.");
        sizes.push_back(std::stoull(*part));
      }
    return read_raw_image(path, sizes, parts.back(), MPI_COMM_WORLD);
  }
} // namespace DoGIP::applications

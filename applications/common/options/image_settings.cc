#include "common/options/image_settings.h"
#include "common/console/console.h"
#include "common/console/messages.h"
#include "common/formulas/entry_parser.h"
#include "common/reports/inventory.h"
#include <dogip/io/image/image_file.h>

namespace DoGIP::applications
{
  namespace
  {
    Scan
    read_raw(const std::string &path, const std::string &raw)
    {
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
      return {read_raw_image(path, sizes, parts.back(), MPI_COMM_WORLD)};
    }
  } // namespace

  void
  ImageSettings::add_to(CommandLine &options, const std::string &help)
  {
    options.add_path("image", path, help);
    options.add("raw", raw, "\"NX; NY[; NZ]; TYPE\"",
                "The image has no header; x runs fastest, and TYPE is such as uint8");
  }

  std::optional<Scan>
  ImageSettings::read() const
  {
    DOGIP_REQUIRE(raw.empty() || !path.empty(), "--raw needs an --image.");
    if (path.empty())
      return std::nullopt;
    const Scan scan = raw.empty() ? read_scan(path, MPI_COMM_WORLD) : read_raw(path, raw);
    note(describe_scan(scan));
    std::for_each(scan.notes.begin(), scan.notes.end(), note);
    std::for_each(scan.warnings.begin(), scan.warnings.end(), warn);
    return scan;
  }
} // namespace DoGIP::applications

#include "common/reports/inventory.h"
#include "common/console/console.h"
#include "common/reports/json_values.h"

#include "common/reports/mesh_inventory.h"
#include <iomanip>
#include <unordered_map>

namespace DoGIP::applications
{
  namespace
  {
    template <typename Visitor>
    void
    for_each_grey(const Image &image, const Visitor &visit)
    {
      for (std::size_t z = 0; z < image.size(2); ++z)
        for (std::size_t y = 0; y < image.size(1); ++y)
          for (std::size_t x = 0; x < image.size(0); ++x)
            visit(image(x, y, z));
    }

    nlohmann::ordered_json
    outline_of(const Scan &scan)
    {
      nlohmann::ordered_json result;
      for (unsigned int i = 0; i < scan.image.dimension(); ++i)
        {
          result["size"].push_back(scan.image.size(i));
          result["voxel_shape"].push_back(scan.voxel_size[i] / scan.voxel_size[0]);
        }
      double least = HUGE_VAL, most = -HUGE_VAL;
      for_each_grey(scan.image, [&](const double grey) {
        least = std::min(least, grey);
        most  = std::max(most, grey);
      });
      result["grey_range"] = {least, most};
      return result;
    }

    /** The commonest values, with their shares. */
    nlohmann::ordered_json
    commonest_greys(const Image &image)
    {
      // Values that first occur after so many others are taken as rare.
      constexpr std::size_t                   n_counted = 1 << 20, n_listed = 10;
      std::unordered_map<double, std::size_t> counts;
      for_each_grey(image, [&](const double grey) {
        if (std::isfinite(grey) && (counts.size() < n_counted || counts.count(grey) > 0))
          ++counts[grey];
      });
      std::vector<std::pair<double, std::size_t>> sorted(counts.begin(), counts.end());
      std::sort(sorted.begin(), sorted.end(), [](const auto &a, const auto &b) {
        return std::tie(b.second, a.first) < std::tie(a.second, b.first);
      });
      sorted.resize(std::min(sorted.size(), n_listed));
      nlohmann::ordered_json list = nlohmann::ordered_json::array();
      for (const auto &[grey, count] : sorted)
        list.push_back(
          {{"grey", grey}, {"share", 1. * count / image.size(0) / image.size(1) / image.size(2)}});
      return list;
    }

    std::string
    describe_mesh(const nlohmann::ordered_json &mesh)
    {
      std::string text = concatenate(
        "Mesh: ", mesh["n_cells"], mesh["dim"] == 2 ? " triangles, " : " tetrahedra, ",
        mesh["n_vertices"], " vertices, ", mesh["n_parts"],
        " connected part(s)\nBounding box: ", describe_point(mesh["bounding_box"][0]), " to ",
        describe_point(mesh["bounding_box"][1]), "\nVolume: ", mesh["volume"].get<double>(),
        "\nWorst cell: quality ", mesh["worst_cell_quality"].get<double>(), " of 1, at ",
        describe_point(mesh["worst_cell_at"]), '\n');
      for (const std::string warning : mesh["warnings"])
        text += warning + '\n';
      for (const auto &[key, title] :
           {std::pair("materials", "Materials"), std::pair("tags", "Tags")})
        {
          text += concatenate('\n', std::left, std::setw(32), title, " Measure\n");
          for (const auto &group : mesh[key])
            text += concatenate(
              std::setw(8), group["number"].is_null() ? "" : group["number"].dump(), "  ",
              std::left, std::setw(22), group["name"].get<std::string>(), ' ', std::setw(14),
              group["measure"].get<double>(), group["kind"].get<std::string>(), '\n');
        }
      return text + '\n';
    }

    std::string
    describe_outline(const nlohmann::ordered_json &outline)
    {
      return concatenate("Image: ", joined_numbers(outline["size"], " x "), " voxels of the shape ",
                         joined_numbers(outline["voxel_shape"], " : "), ", grey from ",
                         joined_numbers(outline["grey_range"], " to "));
    }
  } // namespace

  std::string
  describe_scan(const Scan &scan)
  {
    return describe_outline(outline_of(scan));
  }

  void
  print_inventory(const std::optional<AnyMesh> &mesh,
                  const std::optional<Scan>    &scan,
                  const bool                    as_json)
  {
    DOGIP_REQUIRE(mesh || scan, "--info needs a --mesh or an --image.");
    nlohmann::ordered_json result;
    std::string            text;
    if (mesh)
      {
        result["mesh"] = inventory_of(*mesh);
        text           = describe_mesh(result["mesh"]);
      }
    if (scan)
      {
        result["image"]              = outline_of(*scan);
        result["image"]["commonest"] = commonest_greys(scan->image);
        text += describe_outline(result["image"]) + "\nThe commonest grey values\n";
        for (const auto &entry : result["image"]["commonest"])
          text += concatenate(std::setprecision(9), std::setw(16), entry["grey"].get<double>(),
                              std::fixed, std::setprecision(3), std::setw(10),
                              100 * entry["share"].get<double>(), " %\n");
      }
    print(as_json ? json_text(result) : text.erase(text.find_last_not_of('\n') + 1));
  }
} // namespace DoGIP::applications

#include "io/mesh/vtk_grid.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"
#include "io/files.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The dimension of a VTK cell type, or 0 if it is ignored. @throws if it is unsupported. */
    unsigned int
    vtk_dimension(const std::int64_t type, const std::size_t n_nodes)
    {
      const auto is_one_of = [&](const std::initializer_list<int> codes) {
        return std::find(codes.begin(), codes.end(), type) != codes.end();
      };
      if (is_one_of({0, 1, 2, 4}))
        return 0;
      const unsigned int dim = is_one_of({3, 21, 68})                                ? 1 :
                               is_one_of({5, 22, 69}) || (type == 7 && n_nodes == 3) ? 2 :
                               is_one_of({10, 24, 71})                               ? 3 :
                                                                                       0;
      if (dim == 0)
        MeshFile::refuse_elements(is_one_of({8, 9, 23, 28, 70})   ? "quadrilaterals" :
                                  is_one_of({11, 12, 25, 29, 72}) ? "hexahedra" :
                                  is_one_of({13, 26, 73})         ? "prisms" :
                                  is_one_of({14, 27})             ? "pyramids" :
                                  type == 7                       ? "polygons" :
                                              concatenate("cells of VTK's type ", type));
      return dim;
    }

    /** Whether a point is used twice. Some programs, such as deal.II, give each cell its own. */
    bool
    shares_points(const VtkGrid &grid)
    {
      std::vector<double> used = grid.connectivity;
      std::sort(used.begin(), used.end());
      return std::adjacent_find(used.begin(), used.end()) != used.end();
    }

    /** Add the cells of one piece. @p point_tags gives the tag in @p mesh of each of its points. */
    void
    add_cells(const VtkGrid &grid, const std::vector<std::int64_t> &point_tags, MeshFile &mesh)
    {
      if (grid.ends.size() != grid.types.size() ||
          (!grid.materials.empty() && grid.materials.size() != grid.types.size()))
        fail("Its arrays disagree on the number of cells. The file is truncated or damaged; export "
             "it again.");
      std::int64_t              begin = 0;
      std::vector<std::int64_t> tags;
      for (std::size_t c = 0; c < grid.types.size(); ++c)
        {
          const std::int64_t end = whole_number(grid.ends[c]);
          if (end < begin || end > static_cast<std::int64_t>(grid.connectivity.size()))
            fail("The offset of its cell ", c,
                 " lies outside the connectivity. The file is damaged; export it again.");
          for (tags.clear(); begin < end; ++begin)
            {
              const std::int64_t point = whole_number(grid.connectivity[begin]);
              if (point < 0 || point >= static_cast<std::int64_t>(point_tags.size()))
                fail("Its cell ", c, " refers to the point ", point, ", but there are only ",
                     point_tags.size(), '.');
              tags.push_back(point_tags[point]);
            }
          if (const unsigned int dim = vtk_dimension(whole_number(grid.types[c]), tags.size());
              dim > 0)
            {
              const std::uint32_t element = mesh.add_element(dim, tags);
              if (!grid.materials.empty())
                mesh.group(dim, whole_number(grid.materials[c])).members.push_back(element);
            }
        }
    }
  } // namespace

  std::int64_t
  whole_number(const double value)
  {
    if (!(std::abs(value) < whole_number_limit) || value != std::floor(value))
      fail("It has ", value,
           " where a whole number belongs. The file is damaged; export it again.");
    return value;
  }

  void
  VtkGrid::offer_cell_array(const std::string         &name,
                            const bool                 is_integer,
                            const std::vector<double> &values)
  {
    std::string key = lower_case(name);
    key.erase(std::remove_if(key.begin(), key.end(),
                             [](const char letter) { return letter < 'a' || letter > 'z'; }),
              key.end());
    static const std::set<std::string> usual = {
      "gmshphysical", "cellentityids", "meditref", "attribute", "region",   "regionid",
      "subdomain",    "subdomains",    "tag",      "tags",      "celltags", "elementblockids"};
    static const std::set<std::string> never = {"rank", "gmshgeometrical", "manifoldid", "level"};
    const unsigned int                 rank  = key == "matid" || key.rfind("material", 0) == 0 ? 3 :
                                               usual.count(key) > 0                            ? 2 :
                                               is_integer && key.rfind("vtk", 0) != 0 && never.count(key) == 0 ? 1 :
                                                                                                                 0;
    if (rank > material_rank && std::all_of(values.begin(), values.end(), [](const double value) {
          return std::abs(value) < whole_number_limit && value == std::floor(value);
        }))
      {
        material_rank = rank;
        materials     = values;
      }
  }

  MeshFile
  from_vtk_grids(const std::vector<VtkGrid> &pieces)
  {
    MeshFile                         mesh;
    std::map<Position, std::int64_t> tag_at;
    mesh.may_have_seams = true;
    for (const VtkGrid &grid : pieces)
      {
        std::for_each(grid.connectivity.begin(), grid.connectivity.end(), whole_number);
        const bool                merge_points = pieces.size() > 1 || !shares_points(grid);
        std::vector<std::int64_t> tags;
        for (std::size_t i = 0; i + 2 < grid.coordinates.size(); i += 3)
          {
            const Position     point = {grid.coordinates[i], grid.coordinates[i + 1],
                                        grid.coordinates[i + 2]};
            const std::int64_t tag   = mesh.nodes.size();
            mesh.add_node(tag, point);
            tags.push_back(merge_points ? tag_at.emplace(point, tag).first->second : tag);
          }
        add_cells(grid, tags, mesh);
      }
    return mesh;
  }
} // namespace DoGIP::internal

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

    /** How likely an array holds the materials, for which VTK has no standard name: 0 to 3. */
    unsigned int
    material_rank(const std::string &name, const bool is_integer)
    {
      std::string key = lower_case(name);
      key.erase(std::remove_if(key.begin(), key.end(),
                               [](const char letter) { return letter < 'a' || letter > 'z'; }),
                key.end());
      static const std::set<std::string> usual = {
        "gmshphysical", "cellentityids", "meditref",        "attribute",   "region",
        "regionid",     "subdomain",     "subdomains",      "subdomainid", "tag",
        "tags",         "celltags",      "elementblockids", "blockid",     "objectid"};
      if (key == "matid" || key.rfind("material", 0) == 0)
        return 3;
      if (usual.count(key) > 0)
        return 2;
      for (const char *part : {"vtk", "rank", "proc", "partition", "geometrical", "manifoldid",
                               "level", "elemid", "elementid", "cellid", "global"})
        if (key.find(part) != std::string::npos)
          return 0;
      return is_integer ? 1 : 0;
    }

    /**
     * Choose the cell array that holds the materials: the @p wanted one, or else the likeliest if
     * no other is as likely. The choice is noted in @p mesh.
     */
    std::optional<std::string>
    choose_material_array(const VtkGrid &grid, const std::string &wanted, MeshFile &mesh)
    {
      std::optional<std::string> best;
      std::string                list;
      unsigned int               best_rank = 0;
      bool                       has_rival = false;
      for (const auto &[name, array] : grid.cell_arrays)
        {
          append_to_list(list, quoted_excerpt(name));
          const unsigned int rank = wanted.empty() ? material_rank(name, array.is_integer) :
                                    name == wanted ? 1 :
                                                     0;
          if (rank > best_rank)
            std::tie(best, best_rank, has_rival) = std::tuple(name, rank, false);
          else if (best && rank == best_rank && array.values != grid.cell_arrays.at(*best).values)
            has_rival = true;
        }
      if (!wanted.empty() && !best)
        fail("It has no cell array ", quoted_excerpt(wanted),
             " of whole numbers. It has: ", list.empty() ? "none" : list, '.');
      if (best && !has_rival)
        {
          mesh.notes.push_back("The materials and tags are from the cell array " +
                               quoted_excerpt(*best) + '.');
          return best;
        }
      if (!list.empty())
        (has_rival ? mesh.warnings : mesh.notes)
          .push_back("All cells have the material 0, since no cell array clearly holds the "
                     "materials. Choose one with --material-array: " +
                     list + '.');
      return std::nullopt;
    }

    /** Add the cells of one piece. @p point_tags gives the tag in @p mesh of each of its points. */
    void
    add_cells(const VtkGrid                   &grid,
              const std::vector<std::int64_t> &point_tags,
              const std::vector<double>       &materials,
              MeshFile                        &mesh)
    {
      if (grid.ends.size() != grid.types.size() ||
          (!materials.empty() && materials.size() != grid.types.size()))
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
              if (!materials.empty())
                mesh.group(dim, whole_number(materials[c])).members.push_back(element);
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
    if (std::all_of(values.begin(), values.end(), [](const double value) {
          return std::abs(value) < whole_number_limit && value == std::floor(value);
        }))
      cell_arrays[name] = {is_integer, values};
  }

  MeshFile
  from_vtk_grids(const std::vector<VtkGrid> &pieces, const std::string &material_array)
  {
    MeshFile                         mesh;
    std::map<Position, std::int64_t> tag_at;
    mesh.may_have_seams = true;
    const std::optional<std::string> chosen =
      pieces.empty() ? std::nullopt : choose_material_array(pieces[0], material_array, mesh);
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
        if (chosen && grid.cell_arrays.count(*chosen) == 0)
          fail("One of its pieces lacks the whole numbers of the array ", quoted_excerpt(*chosen),
               '.');
        add_cells(grid, tags, chosen ? grid.cell_arrays.at(*chosen).values : std::vector<double>(),
                  mesh);
      }
    return mesh;
  }
} // namespace DoGIP::internal

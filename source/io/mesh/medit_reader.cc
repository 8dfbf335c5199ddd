#include "io/files.h"
#include "io/mesh/mesh_formats.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  namespace
  {
    void
    read_medit_elements(Scanner           &in,
                        const unsigned int dim,
                        const unsigned int order,
                        MeshFile          &mesh)
    {
      std::vector<std::int64_t> tags(n_monomials(dim, order));
      for (std::size_t n = in.checked_count(in.integer(), 2 * tags.size(), "elements"); n > 0; --n)
        {
          for (std::int64_t &tag : tags)
            tag = in.integer();
          mesh.group(dim, in.integer()).members.push_back(mesh.add_element(dim, tags));
        }
    }

    void
    read_medit_vertices(Scanner &in, const std::int64_t space_dim, MeshFile &mesh)
    {
      if (space_dim != 2 && space_dim != 3)
        in.refuse("the Dimension must be 2 or 3, and come before the Vertices.");
      // A vertex has at least three numbers, each with a digit and a separator.
      constexpr std::size_t min_vertex_bytes = 6;
      for (std::size_t n = in.checked_count(in.integer(), min_vertex_bytes, "vertices"); n > 0; --n)
        {
          mesh.add_node(mesh.nodes.size() + 1,
                        {in.real(), in.real(), space_dim == 3 ? in.real() : 0});
          in.real();
        }
    }
  } // namespace

  MeshFile
  parse_medit(const std::string_view content)
  {
    // The dimension and the order of the elements in each section.
    static const std::map<std::string, std::pair<unsigned int, unsigned int>> simplices = {
      {"edges", {1, 1}},       {"edgesp2", {1, 2}},    {"triangles", {2, 1}},
      {"trianglesp2", {2, 2}}, {"tetrahedra", {3, 1}}, {"tetrahedrap2", {3, 2}}};
    Scanner      in(content, '#');
    MeshFile     mesh;
    std::int64_t space_dim = 0;
    // The numbers of sections that play no part are passed over as unknown keywords.
    for (std::string keyword; keyword != "end" && !in.at_end();)
      {
        keyword = lower_case(std::string(in.word()));
        if (keyword == "dimension")
          space_dim = in.integer();
        else if (keyword == "vertices")
          read_medit_vertices(in, space_dim, mesh);
        else if (const auto entry = simplices.find(keyword); entry != simplices.end())
          read_medit_elements(in, entry->second.first, entry->second.second, mesh);
        else
          for (const std::string kind :
               {"quadrilaterals", "hexahedra", "prisms", "pyramids", "triangles", "tetrahedra"})
            if (keyword.rfind(kind, 0) == 0 && in.integer() != 0)
              MeshFile::refuse_elements(kind[0] == 't' ? "the section " + quoted_excerpt(keyword) :
                                                         kind);
      }
    return mesh;
  }
} // namespace DoGIP::internal

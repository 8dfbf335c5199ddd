#include "refinement/ridges.h"

#include "geometry/face_normal.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The wedge of a cell at the ridge between two of its vertices. */
    Wedge
    make_wedge(const std::uint32_t number,
               const Cell         &cell,
               const unsigned int  first,
               const unsigned int  second)
    {
      // The Jacobian may vanish on the ridge itself, as at the tip of a crack.
      constexpr double  inset = 1e-6;
      const Simplex     whole(cell.dim);
      const Barycentric middle = between(
        between(whole.vertices[first], whole.vertices[second], 0.5), centroid(cell.dim), inset);

      Wedge wedge{number, {first, second}, {}, {}};
      for (unsigned int v = 0, side = 0; v <= cell.dim; ++v)
        if (v != first && v != second)
          {

            wedge.opposite_vertices[side] = v;
            wedge.normals[side++]         = unit(area_normal(cell, v, middle));
          }
      return wedge;
    }
  } // namespace

  void
  for_each_ridge(const SimplexMesh                                                   &mesh,
                 const std::vector<bool>                                             &wanted,
                 const std::function<void(const Edge &, const std::vector<Wedge> &)> &visit)
  {
    std::map<Edge, std::vector<Wedge>> ridges;
    for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int r = 0; r < n_symmetric(mesh.dim); ++r)
        {
          const auto [first, second] = mesh.dim == 3 ? edge_vertices[r] : std::array{r, r};
          if (const Edge ridge =
                sorted({mesh.cells[c].vertices[first], mesh.cells[c].vertices[second]});
              wanted[ridge.first] && wanted[ridge.second])
            ridges[ridge].push_back(make_wedge(c, mesh.curved_geometry(c), first, second));
        }
    for (const auto &[ridge, wedges] : ridges)
      visit(ridge, wedges);
  }

  std::vector<bool>
  vertices_on_tagged_faces(const SimplexMesh &mesh)
  {
    std::vector<bool> is_tagged(mesh.vertices.size(), false);
    for (const MeshCell &cell : mesh.cells)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        for (unsigned int w = 0; w <= mesh.dim; ++w)
          if (w != v && cell.boundary_ids[v] != no_node)
            is_tagged[cell.vertices[w]] = true;
    return is_tagged;
  }
} // namespace DoGIP::internal

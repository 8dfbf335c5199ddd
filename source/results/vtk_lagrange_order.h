#ifndef dogip_internal_results_vtk_lagrange_order_h
#define dogip_internal_results_vtk_lagrange_order_h

#include "io/mesh/mesh_file.h"

namespace DoGIP::internal
{
  /**
   * Append the nodes of a Lagrange simplex in VTK's order: vertices, edges, faces, interior. The
   * inside of a face or a cell is a simplex of lower degree, and is listed by recursion.
   *
   * @param vertices The entries of the multi-index that belong to the vertices of this simplex.
   * @param base Added to every node. It places an inner simplex within the whole cell.
   */
  inline void
  append_vtk_nodes(const std::vector<unsigned int> &vertices,
                   const unsigned int               degree,
                   const MultiIndex                &base,
                   std::vector<MultiIndex>         &nodes)
  {
    if (degree == 0)
      {
        nodes.push_back(base);
        return;
      }
    for (const unsigned int v : vertices)
      nodes.push_back(raised(base, v, degree));
    for (unsigned int edge = 0; edge < n_symmetric(vertices.size() - 1); ++edge)
      for (unsigned int i = 1; i < degree; ++i)
        nodes.push_back(raised(raised(base, vertices[edge_vertices[edge][0]], degree - i),
                               vertices[edge_vertices[edge][1]], i));

    const auto append_interior = [&](const std::vector<unsigned int> &corners) {
      MultiIndex inner = base;
      for (const unsigned int v : corners)
        ++inner[v];
      if (degree >= corners.size())
        append_vtk_nodes(corners, degree - corners.size(), inner, nodes);
    };
    if (vertices.size() == 4)
      for (const std::vector<unsigned int> &face :
           {std::vector<unsigned int>{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}})
        append_interior(face);
    append_interior(vertices);
  }

  /** The nodes of a Lagrange triangle or tetrahedron in the order that VTK expects. */
  inline std::vector<MultiIndex>
  vtk_lagrange_nodes(const unsigned int dim, const unsigned int degree)
  {
    std::vector<unsigned int> vertices = {0, 1, 2, 3};
    vertices.resize(dim + 1);
    std::vector<MultiIndex> nodes;
    append_vtk_nodes(vertices, degree, {}, nodes);
    return nodes;
  }
} // namespace DoGIP::internal

#endif

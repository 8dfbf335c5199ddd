#include "mesh/simplex_mesh.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.h"
#include "mesh/geometry_error.h"
#include "mesh/mesh_contacts.h"
#include "mesh/mesh_groups.h"
#include "mesh/mesh_topology.h"
#include "reference/simplex.h"
#include <utility>

namespace DoGIP::internal
{
  namespace
  {
    /** A mesh of triangles must be parallel to a coordinate plane, which then becomes z = 0. */
    void
    flatten(MeshFile &file)
    {
      const Position origin = file.nodes[file.elements[2][0][0]];
      Position       extents{};
      const auto     measure = [&](const auto &elements) {
        for (const auto &element : elements)
          for (const std::uint32_t node : element)
            for (unsigned int i = 0; i < 3 && node != no_node; ++i)
              extents[i] = std::max(extents[i], std::abs(file.nodes[node][i] - origin[i]));
      };
      measure(file.elements[2]);
      measure(file.edge_nodes[2]);
      // Heights may scatter by about the precision of a float, relative to the extent.
      constexpr double flatness_tolerance = 1e-7;
      // A plane far from the origin also has the rounding errors of doubles of that size.
      constexpr double offset_tolerance = 1e-15;
      for (const unsigned int across : {2, 1, 0})
        if (extents[across] <= flatness_tolerance * std::max({extents[0], extents[1], extents[2]}) +
                                 offset_tolerance * std::abs(origin[across]))
          {
            const unsigned int x = across == 0 ? 1 : 0, y = across == 2 ? 1 : 2;
            for (Position &node : file.nodes)
              node = {node[x], node[y], 0};
            if (across != 2)
              file.notes.push_back(concatenate("The mesh is plane. The file's ", "xyz"[x],
                                               " is now x, and its z is now y."));
            return;
          }
      fail("It is a surface in 3D: it has no tetrahedra, and triangles that are not parallel to "
           "one coordinate plane. Mesh the volume (with gmsh: -3, and a Physical Volume if there "
           "are any groups), or turn a plane mesh into the x-y plane.");
    }

    /**
     * Copy the file's elements of the mesh's dimension into cells, without duplicates: gmsh 2.2
     * repeats an element for each of its groups.
     *
     * @return For each element, the index of its cell.
     */
    std::vector<std::uint32_t>
    take_cells(const MeshFile &file, SimplexMesh &mesh)
    {
      const std::vector<Corners>                    &elements = file.elements[mesh.dim];
      std::vector<std::pair<Corners, std::uint32_t>> sorted;
      for (std::uint32_t e = 0; e < elements.size(); ++e)
        {
          Corners &key = sorted.emplace_back(elements[e], e).first;
          std::sort(key.begin(), key.end());
        }
      std::sort(sorted.begin(), sorted.end());
      std::vector<std::uint32_t> cell_of(elements.size());
      for (std::size_t i = 0; i < sorted.size(); ++i)
        cell_of[sorted[i].second] = i > 0 && sorted[i].first == sorted[i - 1].first ?
                                      cell_of[sorted[i - 1].second] :
                                      sorted[i].second;

      for (std::uint32_t e = 0; e < elements.size(); ++e)
        {
          if (cell_of[e] != e)
            {
              cell_of[e] = cell_of[cell_of[e]];
              continue;
            }
          cell_of[e] = mesh.cells.size();
          mesh.cells.push_back({elements[e]});
          if (file.edge_nodes[mesh.dim].empty())
            continue;
          EdgePoints &points = mesh.edge_points.emplace_back();
          for (unsigned int edge = 0; edge < n_symmetric(mesh.dim); ++edge)
            {
              const std::uint32_t node = file.edge_nodes[mesh.dim][e][edge];
              if (node == no_node)
                fail("It mixes cells of first and second order. Export it with one order.");
              points[edge] = file.nodes[node];
            }
        }
      return cell_of;
    }

  } // namespace

  Cell
  SimplexMesh::geometry(const std::size_t cell) const
  {
    Cell result;
    result.dim = result.space_dim = dim;
    for (unsigned int v = 0; v <= dim; ++v)
      result.vertices[v] = vertices[cells[cell].vertices[v]];
    return result;
  }

  Cell
  SimplexMesh::curved_geometry(const std::size_t cell) const
  {
    Cell result = geometry(cell);
    if (!edge_points.empty())
      result.bend(edge_points[cell]);
    return result;
  }

  void
  SimplexMesh::reorder(const std::vector<unsigned int> &order)
  {
    const std::vector<MeshCell>   old_cells  = cells;
    const std::vector<EdgePoints> old_points = edge_points;
    std::vector<std::uint32_t>    place_of(order.size());
    for (std::uint32_t c = 0; c < order.size(); ++c)
      place_of[order[c]] = c;
    for (std::size_t c = 0; c < order.size(); ++c)
      {
        cells[c] = old_cells[order[c]];
        for (std::uint32_t &neighbour : cells[c].neighbours)
          neighbour = neighbour == no_node ? no_node : place_of[neighbour];
        if (!old_points.empty())
          edge_points[c] = old_points[order[c]];
      }
  }

  void
  SimplexMesh::remove_unused_vertices()
  {
    const std::vector<Position> old = std::exchange(vertices, {});
    std::vector<std::uint32_t>  numbers(old.size(), no_node);
    for (MeshCell &cell : cells)
      for (unsigned int v = 0; v <= dim; ++v)
        {
          std::uint32_t &number = numbers[cell.vertices[v]];
          if (number == no_node)
            {
              number = vertices.size();
              vertices.push_back(old[cell.vertices[v]]);
            }
          cell.vertices[v] = number;
        }
  }

  SimplexMesh
  make_simplex_mesh(MeshFile file)
  {
    SimplexMesh mesh;
    mesh.dim = file.elements[3].empty() ? 2 : 3;
    if (file.elements[mesh.dim].empty())
      fail("It has no triangles and no tetrahedra. If it has physical groups, gmsh saves only "
           "their elements: add a Physical Surface or Volume.");
    if (mesh.dim == 2)
      flatten(file);
    mesh.vertices                            = file.nodes;
    const std::vector<std::uint32_t> cell_of = take_cells(file, mesh);
    orient_cells(mesh);
    connect_cells(mesh);
    if (file.may_have_seams)
      check_no_seams(mesh);
    assign_groups(file, cell_of, mesh);
    mesh.geometry_error = estimate_geometry_error(mesh);
    mesh.warnings       = describe_contacts(mesh);
    mesh.warnings.insert(mesh.warnings.begin(), file.warnings.begin(), file.warnings.end());
    mesh.notes       = file.notes;
    mesh.plane_model = mesh.dim == 2 ? file.plane_model : PlaneModel::unspecified;
    return mesh;
  }
} // namespace DoGIP::internal

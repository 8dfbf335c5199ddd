#include <algorithm>
#include <random>

#include "base/error.h"
#include "mesh/mesh_topology.h"

namespace DoGIP::internal
{
  namespace
  {
    using Lattice = std::array<unsigned int, 3>;

    /** The indices along the axes of the point @p number in a lattice where x runs fastest. */
    Lattice
    lattice_point(const std::size_t number, const Lattice &sizes)
    {
      return {static_cast<unsigned int>(number % sizes[0]),
              static_cast<unsigned int>(number / sizes[0] % sizes[1]),
              static_cast<unsigned int>(number / sizes[0] / sizes[1])};
    }

    void
    check_box(const unsigned int dim,
              const Lattice     &n_intervals,
              const Position    &lengths,
              const double       distortion)
    {
      double n_cells = dim == 2 ? 2 : 6;
      for (unsigned int i = 0; i < dim; ++i)
        {
          if (n_intervals[i] == 0 || !(lengths[i] > 0))
            fail("A box needs a positive length and at least one interval along each axis.");
          n_cells *= n_intervals[i];
        }
      if (n_cells > max_n_cells)
        fail("The mesh would have ", n_cells, " cells, which is above the limit of ", max_n_cells,
             '.');
      // Below 1/6 of an interval, no shift of the vertices can flatten or invert a cell.
      constexpr double max_distortion = 0.15;
      if (!(distortion >= 0 && distortion <= max_distortion))
        fail("The distortion must lie between 0 and ", max_distortion, ", but is ", distortion,
             '.');
    }

    /** Give the low side along each axis the boundary id 2 * axis, and the high side the next. */
    void
    tag_sides(const Lattice &n_points, SimplexMesh &mesh)
    {
      for (unsigned int id = 0; id < 2 * mesh.dim; ++id)
        mesh.boundaries.push_back({id, "", {id}, false});
      mesh.for_each_boundary_face([&](const std::size_t c, const unsigned int v) {
        const FaceKey face = face_key(mesh.cells[c].vertices, v);
        for (unsigned int id = 0; id < 2 * mesh.dim; ++id)
          if (std::all_of(face.begin(), face.begin() + mesh.dim, [&](const std::uint32_t vertex) {
                return lattice_point(vertex, n_points)[id / 2] == id % 2 * (n_points[id / 2] - 1);
              }))
            mesh.cells[c].boundary_ids[v] = id;
      });
    }
  } // namespace

  SimplexMesh
  make_box(const unsigned int dim,
           const Lattice     &n_intervals,
           const Position    &lengths,
           const double       distortion)
  {
    check_box(dim, n_intervals, lengths, distortion);
    const Lattice n_cubes  = {n_intervals[0], n_intervals[1], dim == 3 ? n_intervals[2] : 1};
    const Lattice n_points = {n_cubes[0] + 1, n_cubes[1] + 1, dim == 3 ? n_cubes[2] + 1 : 1};
    const Lattice strides  = {1, n_points[0], n_points[0] * n_points[1]};

    SimplexMesh mesh;
    mesh.dim = dim;
    mesh.materials.push_back({0, "", {0}, false});
    mesh.vertices.resize(std::size_t(strides[2]) * n_points[2]);
    std::mt19937 engine(1);
    for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
      for (unsigned int i = 0; i < dim; ++i)
        {
          const unsigned int step = lattice_point(v, n_points)[i];
          const double       shift =
            step % n_cubes[i] == 0 ? 0 : distortion * (2. * engine() / std::mt19937::max() - 1);
          mesh.vertices[v][i] = (step + shift) / n_cubes[i] * lengths[i];
        }

    for (std::size_t cube = 0; cube < std::size_t(n_cubes[0]) * n_cubes[1] * n_cubes[2]; ++cube)
      {
        // Each order of the axes is a path along edges from the lowest corner to the highest.
        const Lattice             corner = lattice_point(cube, n_cubes);
        std::vector<unsigned int> axes   = {0, 1, 2};
        axes.resize(dim);
        do
          {
            Corners path = {corner[0] + corner[1] * strides[1] + corner[2] * strides[2], no_node,
                            no_node, no_node};
            for (unsigned int i = 0; i < dim; ++i)
              path[i + 1] = path[i] + strides[axes[i]];
            mesh.cells.push_back({path});
        } while (std::next_permutation(axes.begin(), axes.end()));
      }
    orient_cells(mesh);
    connect_cells(mesh);
    tag_sides(n_points, mesh);
    return mesh;
  }
} // namespace DoGIP::internal

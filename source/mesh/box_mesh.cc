#include "mesh/box_mesh.h"

#include <algorithm>
#include <random>

#include "base/error.h"
#include "mesh/mesh_topology.h"
#include <tuple>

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

    /** The points of a lattice from `first` up to, but without, `end`. */
    struct Block
    {
      Lattice
      sizes() const
      {
        return {end[0] - first[0], end[1] - first[1], end[2] - first[2]};
      }

      std::size_t
      size() const
      {
        return std::size_t(sizes()[0]) * sizes()[1] * sizes()[2];
      }

      Lattice
      point(const std::size_t number) const
      {
        const Lattice offset = lattice_point(number, sizes());
        return {first[0] + offset[0], first[1] + offset[1], first[2] + offset[2]};
      }

      std::size_t
      number(const Lattice &point) const
      {
        return point[0] - first[0] +
               sizes()[0] * (point[1] - first[1] + std::size_t(sizes()[1]) * (point[2] - first[2]));
      }

      /** Whether a point is a corner of one of these cubes. */
      bool
      touches(const Lattice &point) const
      {
        const auto is_within = [&](const unsigned int i) {
          return first[i] <= point[i] && point[i] <= end[i];
        };
        return size() > 0 && is_within(0) && is_within(1) && is_within(2);
      }

      Lattice first, end;
    };

    /**
     * Halve the ranks and the longest side of the cubes, again and again. is_low(axis, cut, rank)
     * picks the half to go on with, where the high one starts at that cut and rank. Returns the
     * last rank and its cubes.
     */
    template <typename Choice>
    std::pair<unsigned int, Block>
    bisect(Block cubes, unsigned int n_ranks, const Choice &is_low)
    {
      unsigned int rank = 0;
      while (n_ranks > 1)
        {
          const Lattice      sizes = cubes.sizes();
          const unsigned int axis  = 2 - (std::max_element(sizes.rbegin(), sizes.rend()) -
                                         sizes.rbegin()),
                             n_low = n_ranks / 2,
                             cut =
                               cubes.first[axis] + std::lround(1. * sizes[axis] * n_low / n_ranks);
          if (is_low(axis, cut, rank + n_low))
            std::tie(cubes.end[axis], n_ranks) = std::pair(cut, n_low);
          else
            std::tie(cubes.first[axis], rank, n_ranks) =
              std::tuple(cut, rank + n_low, n_ranks - n_low);
        }
      return {rank, cubes};
    }

    /** The simplices of a cube. Each order of the axes is a path along edges from the lowest corner
     * to the highest. */
    std::vector<std::array<Lattice, 4>>
    simplices_of_cube(const unsigned int dim)
    {
      std::vector<std::array<Lattice, 4>> paths;
      Lattice                             axes = {0, 1, 2};
      do
        {
          std::array<Lattice, 4> &path = paths.emplace_back();
          for (unsigned int i = 0; i < dim; ++i)
            ++(path[i + 1] = path[i])[axes[i]];
          // An odd order has a negative volume.
          if (((axes[0] > axes[1]) != (axes[1] > axes[2])) != (axes[0] > axes[2]))
            std::swap(path[0], path[1]);
      } while (std::next_permutation(axes.begin(), axes.begin() + dim));
      return paths;
    }

    /** The positions of some of the box's points. The random numbers of the others are drawn too.
     */
    std::vector<Position>
    place_points(const unsigned int dim,
                 const Lattice     &n_cubes,
                 const Block       &points,
                 const Position    &lengths,
                 const double       distortion)
    {
      const Block all = {{}, {n_cubes[0] + 1, n_cubes[1] + 1, dim == 3 ? n_cubes[2] + 1 : 1}};
      std::vector<Position> positions(points.size());
      std::mt19937          engine(1);
      for (std::size_t v = 0, next = 0; v < positions.size(); ++v)
        {
          const Lattice point = points.point(v);
          for (; distortion > 0 && next < all.number(point); ++next)
            for (unsigned int i = 0; i < dim; ++i)
              engine.discard(all.point(next)[i] % n_cubes[i] == 0 ? 0 : 1);
          ++next;
          for (unsigned int i = 0; i < dim; ++i)
            {
              const double shift = point[i] % n_cubes[i] == 0 ?
                                     0 :
                                     distortion * (2. * engine() / std::mt19937::max() - 1);
              positions[v][i]    = (point[i] + shift) / n_cubes[i] * lengths[i];
            }
        }
      return positions;
    }

    /** Give the low side along each axis the boundary id 2 * axis, and the high side the next. */
    void
    tag_sides(const unsigned int            dim,
              const Lattice                &n_cubes,
              const std::array<Lattice, 4> &corners,
              MeshCell                     &cell)
    {
      for (unsigned int id = 0; id < 2 * dim; ++id)
        {
          const auto is_off = [&](const Lattice &corner) {
            return corner[id / 2] != id % 2 * n_cubes[id / 2];
          };
          if (std::count_if(corners.begin(), corners.begin() + dim + 1, is_off) == 1)
            cell.boundary_ids[std::find_if(corners.begin(), corners.end(), is_off) -
                              corners.begin()] = id;
        }
    }
  } // namespace

  MeshPart
  make_box_part(const unsigned int dim,
                const Lattice     &n_intervals,
                const Position    &lengths,
                const double       distortion,
                const unsigned int rank,
                const unsigned int n_ranks)
  {
    check_box(dim, n_intervals, lengths, distortion);
    const Block all = {{}, {n_intervals[0], n_intervals[1], dim == 3 ? n_intervals[2] : 1}};
    const Block own =
      bisect(all, n_ranks, [&](auto /*axis*/, auto /*cut*/, const unsigned int high) {
        return rank < high;
      }).second;
    Block cubes = all, points = all;
    for (unsigned int i = 0; i < dim; ++i)
      {
        points.first[i] = cubes.first[i] = std::max(own.first[i], 1U) - 1;
        cubes.end[i]                     = std::min(own.end[i] + 1, all.end[i]);
        points.end[i]                    = cubes.end[i] + 1;
      }

    MeshPart     part;
    SimplexMesh &mesh = part.mesh;
    mesh.dim          = dim;
    mesh.materials.push_back({0, "", {0}, false});
    for (unsigned int id = 0; id < 2 * dim; ++id)
      mesh.boundaries.push_back({id, "", {id}, false});
    mesh.vertices = place_points(dim, all.end, points, lengths, distortion);

    const auto simplices = simplices_of_cube(dim);
    mesh.cells.reserve(cubes.size() * simplices.size());
    for (std::size_t c = 0; c < cubes.size(); ++c)
      {
        const Lattice      cube = cubes.point(c);
        const unsigned int owner =
          bisect(all, n_ranks, [&](const unsigned int axis, const unsigned int cut, auto /*high*/) {
            return cube[axis] < cut;
          }).first;
        for (std::size_t s = 0; s < simplices.size(); ++s)
          {
            std::array<Lattice, 4> corners = simplices[s];
            MeshCell               cell{{no_node, no_node, no_node, no_node}};
            bool                   is_near = false;
            for (unsigned int v = 0; v <= dim; ++v)
              {
                std::transform(cube.begin(), cube.end(), corners[v].begin(), corners[v].begin(),
                               std::plus<>());
                cell.vertices[v] = points.number(corners[v]);
                is_near          = is_near || own.touches(corners[v]);
              }
            if (!is_near)
              continue;
            tag_sides(dim, all.end, corners, cell);
            mesh.cells.push_back(cell);
            part.global_cells.push_back(all.number(cube) * simplices.size() + s);
            part.owners.push_back(owner);
          }
      }
    if (n_ranks > 1)
      mesh.remove_unused_vertices();
    return part;
  }

  SimplexMesh
  make_box(const unsigned int dim,
           const Lattice     &n_intervals,
           const Position    &lengths,
           const double       distortion)
  {
    SimplexMesh mesh = make_box_part(dim, n_intervals, lengths, distortion, 0, 1).mesh;
    connect_cells(mesh);
    return mesh;
  }
} // namespace DoGIP::internal

#include "coefficients/voxel_tables.h"
#include "kernels/moment_kernels.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Pieces below this share of the cell are lost in rounding, and are skipped. */
    constexpr double negligible_voxel_piece = 1e-18;

    /** The share of the reference simplex that a simplex within it fills. */
    double
    volume_fraction(const Simplex &simplex)
    {
      std::array<Position, 3> edges = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
      for (unsigned int r = 0; r < simplex.dim; ++r)
        for (unsigned int i = 0; i < 3; ++i)
          edges[r][i] = simplex.vertices[r + 1][i + 1] - simplex.vertices[0][i + 1];
      return std::abs(dot(cross(edges[0], edges[1]), edges[2]));
    }

    /** Cut a polytope into its voxels along @p axis and those after it, and add them to the table.
     */
    void
    add_voxels(const Polytope            &polytope,
               const InverseMap          &inverse,
               const unsigned int         degree,
               const unsigned int         axis,
               std::array<std::size_t, 3> offset,
               VoxelTable                &table)
    {
      const unsigned int dim = polytope.dim;
      if (polytope.n_vertices <= dim)
        return;
      if (axis < dim)
        {
          const Interval range = extent_of(polytope.vertices.data(), polytope.n_vertices, axis);
          for (offset[axis] = std::max(range.lowest, 0.); offset[axis] < range.highest - 1e-12;
               ++offset[axis])
            add_voxels(
              polytope.clipped(axis, offset[axis], false).clipped(axis, offset[axis] + 1., true),
              inverse, degree, axis + 1, offset, table);
          return;
        }
      std::vector<Simplex> parts;
      append_simplices(polytope, inverse, parts);
      VoxelTable::Voxel   voxel{offset, {}, 0};
      SimplexList         simplices;
      std::vector<double> volumes;
      for (const Simplex &part : parts)
        {
          voxel.fraction += part.fraction;
          voxel.point =
            between(voxel.point, part.map(centroid(dim)), part.fraction / voxel.fraction);
          simplices.push_back(part.vertices);
          volumes.push_back(part.fraction * reference_volume(dim));
        }
      // A voxel that the cell only touches must not count as a phase in it.
      if (voxel.fraction < 1e-13)
        return;
      table.voxels.push_back(voxel);
      table.moments.resize(table.voxels.size() * n_monomials(dim, degree));
      add_simplex_moments(
        simplices, volumes,
        {dim, degree, 1, &table.moments[table.moments.size() - n_monomials(dim, degree)]});
    }
  } // namespace

  void
  append_simplices(const Polytope       &polytope,
                   const InverseMap     &inverse,
                   std::vector<Simplex> &simplices)
  {
    std::array<Barycentric, Polytope::capacity> points;
    std::transform(polytope.vertices.begin(), polytope.vertices.begin() + polytope.n_vertices,
                   points.begin(), inverse);
    polytope.for_each_simplex([&](const std::array<unsigned int, 4> &vertices) {
      Simplex piece(polytope.dim);
      for (unsigned int v = 0; v <= piece.dim; ++v)
        piece.vertices[v] = points[vertices[v]];
      piece.fraction = volume_fraction(piece);
      if (piece.fraction >= negligible_voxel_piece)
        simplices.push_back(piece);
    });
  }

  const VoxelTable *
  VoxelTables::find(const unsigned int      dim,
                    const unsigned int      degree,
                    std::array<Position, 4> vertices)
  {
    constexpr double rounding = 1e-11;
    for (Position &vertex : vertices)
      for (double &coordinate : vertex)
        {
          const double whole = std::round(coordinate);
          if (std::abs(coordinate - whole) > rounding)
            return nullptr;
          coordinate = whole;
        }
    if (const auto entry = tables.find({degree, vertices}); entry != tables.end())
      return &entry->second;

    double size = n_monomials(dim, degree) + 1. * sizeof(VoxelTable::Voxel) / sizeof(double);
    for (unsigned int axis = 0; axis < dim; ++axis)
      size *= extent_of(vertices.data(), dim + 1, axis).highest;
    if (size / dim > room)
      return nullptr;
    room -= size / dim;
    VoxelTable &table = tables[{degree, vertices}];
    add_voxels(Polytope(dim, vertices), InverseMap(dim, vertices), degree, 0, {}, table);
    return &table;
  }
} // namespace DoGIP::internal

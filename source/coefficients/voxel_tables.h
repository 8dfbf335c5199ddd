#ifndef dogip_internal_coefficients_voxel_tables_h
#define dogip_internal_coefficients_voxel_tables_h

#include "geometry/inverse_map.h"
#include "geometry/polytope.h"
#include "reference/simplex.h"
#include <map>
#include <optional>

namespace DoGIP::internal
{
  /** The simplices of a polytope within a cell, in the cell's coordinates. Those that are lost in
   * rounding are left out. */
  void
  append_simplices(const Polytope       &polytope,
                   const InverseMap     &inverse,
                   std::vector<Simplex> &simplices);

  /** What each voxel contributes to the moments of a cell whose vertices are corners of voxels. */
  struct VoxelTable
  {
    struct Voxel
    {
      /** From the cell's lowest corner. */
      std::array<std::size_t, 3> offset;
      /** A point in both, and the share of the cell. */
      Barycentric point;
      double      fraction;
    };

    std::vector<Voxel> voxels;
    /** Those of one voxel after the other. */
    std::vector<double> moments;
  };

  /** On a box mesh whose cubes hold whole voxels, the cells have only a few shapes, and share their
   * tables. */
  class VoxelTables
  {
  public:
    /** For a cell with these vertices, in voxels from its lowest corner. Null unless they are whole
     * numbers, and there is room for the table. */
    const VoxelTable *
    find(unsigned int dim, unsigned int degree, std::array<Position, 4> vertices);

  private:
    std::map<std::pair<unsigned int, std::array<Position, 4>>, VoxelTable> tables;
    /** The numbers that further tables may hold. */
    double room = 2e7;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_coefficients_voxel_tables_h
#define dogip_internal_coefficients_voxel_tables_h

#include "geometry/inverse_map.h"
#include "geometry/polytope.h"
#include "reference/simplex.h"
#include <map>
#include <optional>

namespace DoGIP::internal
{
  /**
   * Split a polytope within a cell into simplices, and append them in the cell's barycentric
   * coordinates. Simplices so small that they are lost in rounding are left out.
   */
  void
  append_simplices(const Polytope       &polytope,
                   const InverseMap     &inverse,
                   std::vector<Simplex> &simplices);

  /** What each voxel contributes to the moments of a cell whose vertices are corners of voxels. */
  struct VoxelTable
  {
    struct Voxel
    {
      /** The voxel's indices, counted from the cell's lowest corner. */
      std::array<std::size_t, 3> offset;
      /**
       * A point in both the voxel and the cell, and the share of the cell that the voxel fills.
       */
      Barycentric point;
      double      fraction;
    };

    std::vector<Voxel> voxels;
    /** The moments of each voxel's part of the cell, one voxel after the other. */
    std::vector<double> moments;
  };

  /**
   * A cache with a VoxelTable for each shape of cell. On a box mesh whose cubes hold whole
   * voxels, the cells have only a few shapes, and share their tables.
   */
  class VoxelTables
  {
  public:
    /**
     * Find or compute the table for a cell whose @p vertices are given in voxels from its lowest
     * corner. Returns null unless they are whole numbers and the cache has room for the table.
     */
    const VoxelTable *
    find(unsigned int dim, unsigned int degree, std::array<Position, 4> vertices);

  private:
    std::map<std::pair<unsigned int, std::array<Position, 4>>, VoxelTable> tables;
    /** How many more numbers the cache may store. */
    double room = 2e7;
  };
} // namespace DoGIP::internal

#endif

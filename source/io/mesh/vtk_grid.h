#ifndef dogip_internal_io_mesh_vtk_grid_h
#define dogip_internal_io_mesh_vtk_grid_h

#include "io/mesh/mesh_formats.h"

namespace DoGIP::internal
{
  /** An unstructured grid, as both of VTK's formats describe it. Doubles hold all their numbers. */
  struct VtkGrid
  {
    /**
     * Consider a scalar cell array as the source of the materials, for which VTK has no standard
     * name. The best array of whole numbers is kept. Names like "material" rank first, then those
     * that common mesh tools use, then other integer arrays.
     */
    void
    offer_cell_array(const std::string &name, bool is_integer, const std::vector<double> &values);

    /**
     * `coordinates` has three entries per point, and `connectivity` lists the points of all cells.
     * The others have one entry per cell: where its points end in `connectivity`, its VTK type, and
     * its material, if any array was kept.
     */
    std::vector<double> coordinates, connectivity, ends, types, materials;

  private:
    unsigned int material_rank = 0;
  };

  /**
   * Join pieces into a mesh. Points at the same position are merged if there are several pieces, or
   * if no two cells share a point.
   */
  MeshFile
  from_vtk_grids(const std::vector<VtkGrid> &pieces);

  /** Convert a value such as an index to an integer. @throws unless it is a whole number. */
  std::int64_t
  whole_number(double value);
} // namespace DoGIP::internal

#endif

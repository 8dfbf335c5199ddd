#ifndef dogip_internal_io_mesh_vtk_grid_h
#define dogip_internal_io_mesh_vtk_grid_h

#include "io/mesh/mesh_formats.h"

namespace DoGIP::internal
{
  /** An unstructured grid, as both of VTK's formats describe it. Doubles hold all their numbers. */
  struct VtkGrid
  {
    /** Keep a scalar cell array if it has whole numbers, and so could hold the materials. */
    void
    offer_cell_array(const std::string &name, bool is_integer, const std::vector<double> &values);

    /**
     * `coordinates` has three entries per point, and `connectivity` lists the points of all cells.
     * The others have one entry per cell: where its points end in `connectivity`, and its VTK type.
     */
    std::vector<double> coordinates, connectivity, ends, types;

    struct CellArray
    {
      bool                is_integer;
      std::vector<double> values;
    };
    std::map<std::string, CellArray> cell_arrays;
  };

  /**
   * Join pieces into a mesh. Points at the same position are merged if there are several pieces, or
   * if no two cells share a point. See read_mesh() for @p material_array.
   */
  MeshFile
  from_vtk_grids(const std::vector<VtkGrid> &pieces, const std::string &material_array);

  /** Convert a value such as an index to an integer. @throws unless it is a whole number. */
  std::int64_t
  whole_number(double value);
} // namespace DoGIP::internal

#endif

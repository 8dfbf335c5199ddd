#ifndef dogip_internal_io_mesh_vtk_grid_h
#define dogip_internal_io_mesh_vtk_grid_h

#include "io/mesh/mesh_formats.h"

namespace DoGIP::internal
{
  /** An unstructured grid, as both of VTK's formats describe it. Doubles hold all their numbers. */
  struct VtkGrid
  {
    /** Keep a cell array with one component if it is the best guess for the materials so far. */
    void
    offer_cell_array(const std::string &name, bool is_integer, const std::vector<double> &values);

    std::vector<double> coordinates, connectivity, ends, types, materials;

  private:
    unsigned int material_rank = 0;
  };

  /** Join pieces into a mesh. */
  MeshFile
  from_vtk_grids(const std::vector<VtkGrid> &pieces);

  /** A number that must be a whole one, such as an index. */
  std::int64_t
  whole_number(double value);
} // namespace DoGIP::internal

#endif

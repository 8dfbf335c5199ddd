#ifndef dogip_internal_mesh_mesh_groups_h
#define dogip_internal_mesh_mesh_groups_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Turn the groups of a file into the material and boundary ids of its connected mesh, as
   * MeshGroup describes. @p cell_of gives the cell of each of the file's elements.
   */
  void
  assign_groups(const MeshFile &file, const std::vector<std::uint32_t> &cell_of, SimplexMesh &mesh);

  /** The first id for interior faces and pins (see Pins) that is above the ids of all groups. */
  std::uint32_t
  next_interior_id(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

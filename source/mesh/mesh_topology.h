#ifndef dogip_internal_mesh_mesh_topology_h
#define dogip_internal_mesh_mesh_topology_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /** The sorted vertices of the face opposite a vertex, padded with no_node. */
  using FaceKey = std::array<std::uint32_t, 3>;

  FaceKey
  face_key(const Corners &corners, unsigned int opposite_vertex);

  /** Give all cells a positive volume. @throws if one is flat. */
  void
  orient_cells(SimplexMesh &mesh);

  /** Set the neighbours of oriented cells. @throws if cells overlap across a face. */
  void
  connect_cells(SimplexMesh &mesh);

  /** @throws if two boundary faces of connected cells lie on top of each other. */
  void
  check_no_seams(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

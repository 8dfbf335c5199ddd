#ifndef dogip_internal_mesh_geometry_error_h
#define dogip_internal_mesh_geometry_error_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Estimate Mesh::geometry_error from how sharply the boundary turns from face to face, or at
   * second order along each edge. Each boundary id is judged by its mean, and the worst one counts.
   */
  double
  estimate_geometry_error(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_mesh_geometry_error_h
#define dogip_internal_mesh_geometry_error_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Estimate Mesh::geometry_error, the error from approximating a curved boundary. At first order
   * it follows from the angles between adjacent faces, at second order from how far each edge
   * bends. The result is the largest mean over the faces of one boundary id.
   */
  double
  estimate_geometry_error(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

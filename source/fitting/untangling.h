#ifndef dogip_internal_fitting_untangling_h
#define dogip_internal_fitting_untangling_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Mend the tangled cells of a second-order mesh, whose Jacobians change sign, and add a warning
   * that says where. First those edges are moved that can move without changing the shape of the
   * domain. If that is not enough, curved edges are straightened as little as will do. A mesh
   * without tangled cells stays as it is.
   */
  void
  untangle(SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

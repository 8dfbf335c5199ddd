#ifndef dogip_applications_common_options_load_mesh_h
#define dogip_applications_common_options_load_mesh_h

#include <dogip/triangulation/mesh.h>

#include "common/options/limits.h"

namespace DoGIP::applications
{
  /** The mesh that --mesh names: square:N, cube:N or a file, whose notes and warnings it prints. It
   * is refused as early as possible if a problem of this @p size on it would be too large.
   * Collective. */
  AnyMesh
  load_mesh(const std::string   &name,
            const ProblemSize   &size,
            CellOrder            order          = CellOrder::hilbert,
            const FitOptions<3> &fit            = {},
            const std::string   &material_array = {},
            MPI_Comm             communicator   = MPI_COMM_WORLD);
} // namespace DoGIP::applications

#endif

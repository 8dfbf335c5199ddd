#ifndef dogip_applications_common_load_mesh_h
#define dogip_applications_common_load_mesh_h

#include <dogip/io/mesh.h>

namespace DoGIP::applications
{
  /** The mesh that --mesh names: square:N, cube:N or a file, whose notes and warnings it prints.
   * Collective. */
  AnyMesh
  load_mesh(const std::string   &name,
            unsigned int         degree,
            CellOrder            order          = CellOrder::hilbert,
            const FitOptions<3> &fit            = {},
            const std::string   &material_array = {},
            MPI_Comm             communicator   = MPI_COMM_WORLD);
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_common_load_mesh_h
#define dogip_applications_common_load_mesh_h

#include <dogip/io/mesh.h>

namespace DoGIP::applications
{
  /** The mesh that --mesh names: square:N, cube:N or a file. Collective. */
  AnyMesh
  load_mesh(const std::string   &name,
            unsigned int         degree,
            CellOrder            order = CellOrder::hilbert,
            const FitOptions<3> &fit   = {});
} // namespace DoGIP::applications

#endif

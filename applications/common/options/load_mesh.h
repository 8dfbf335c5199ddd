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

  /** For --info, the whole mesh on each rank, so that all of them meet any fault in it. Nothing for
   * an empty name. */
  inline std::optional<AnyMesh>
  mesh_for_inventory(const std::string &name, const std::string &material_array)
  {
    if (name.empty())
      return std::nullopt;
    return load_mesh(name, {1}, CellOrder::file, {}, material_array, MPI_COMM_SELF);
  }
} // namespace DoGIP::applications

#endif

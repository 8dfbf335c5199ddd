#ifndef dogip_internal_triangulation_mesh_distribution_h
#define dogip_internal_triangulation_mesh_distribution_h

#include <deal.II/base/mpi.h>

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /** The cells that a rank owns, and all that share a vertex with them. */
  struct MeshPart
  {
    /** The vertices are numbered locally, the neighbours globally. The groups are complete. */
    SimplexMesh mesh;
    /** For each cell of the part, its index in the whole mesh and the rank that owns it. */
    std::vector<std::uint32_t> global_cells, owners;
  };

  /** Collective. Partition the mesh of rank 0 with METIS, and hand each rank its part. */
  MeshPart
  distribute_mesh(SimplexMesh mesh, MPI_Comm communicator);
} // namespace DoGIP::internal

#endif

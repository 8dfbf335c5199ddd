#ifndef dogip_internal_triangulation_mesh_distribution_h
#define dogip_internal_triangulation_mesh_distribution_h

#include <deal.II/base/mpi.h>

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /** Collective. Partition the mesh of rank 0 with METIS, and hand each rank its part. */
  MeshPart
  distribute_mesh(SimplexMesh mesh, MPI_Comm communicator);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_triangulation_build_mesh_h
#define dogip_internal_triangulation_build_mesh_h

#include <dogip/triangulation/mesh.h>

#include "fitting/fit.h"

namespace DoGIP::internal
{
  /** What a fitted mesh was made from. */
  struct FitSource
  {
    FitRequest request;
    /** The mesh before its fit, on rank 0. It is empty on the others. */
    SimplexMesh unfitted;
  };

  /** A change to a whole mesh, on plain arrays. It must leave the cells oriented and connected. */
  using MeshStep = std::function<void(SimplexMesh &)>;

  /**
   * Collective. Build a distributed Mesh, whether from a file or from a generator. Rank 0 calls @p
   * create and applies the @p steps in turn, so that their result does not depend on the number of
   * ranks. Then the mesh is distributed and given to deal.II.
   */
  AnyMesh
  build_mesh(const std::function<SimplexMesh()> &create,
             const std::vector<MeshStep>        &steps,
             MPI_Comm                            communicator);

  /** Build a Mesh from parts that are already distributed, one on each rank. Collective. */
  AnyMesh
  build_mesh(MeshPart part, MPI_Comm communicator);
} // namespace DoGIP::internal

#endif

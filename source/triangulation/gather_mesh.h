#ifndef dogip_internal_triangulation_gather_mesh_h
#define dogip_internal_triangulation_gather_mesh_h

#include <dogip/triangulation/mesh.h>

#include "refinement/surface.h"

// The way back from deal.II's distributed meshes to plain arrays.

namespace DoGIP::internal
{
  /** The manifold ids of a whole mesh. */
  struct ManifoldIds
  {
    /** For each cell, those of the faces opposite its vertices. */
    std::vector<Corners> of_faces;
    /** Those of the edges of tetrahedra, as far as they have any, by their two ends. */
    std::map<std::set<Position>, std::uint32_t> of_edges;
  };

  /** The active cells of all ranks. */
  struct GatheredMesh
  {
    SimplexMesh mesh;
    ManifoldIds manifold_ids;
  };

  /**
   * Collective. The whole of a mesh on each rank, with its groups and pins. The cells are in the
   * order of their CellId, so the result does not depend on the number of ranks.
   *
   * @throws ExcInvalidInput if there are hanging nodes, or cells that are no simplices.
   */
  template <int dim>
  GatheredMesh
  gather_mesh(const Mesh<dim> &mesh);

  /** The Surface of the manifolds of a triangulation, which it copies. */
  template <int dim>
  std::unique_ptr<const Surface>
  make_manifold_surface(const dealii::Triangulation<dim> &triangulation,
                        const ManifoldIds                &manifold_ids,
                        const SimplexMesh                &mesh,
                        const std::vector<LabelledFace>  &faces);
} // namespace DoGIP::internal

#endif

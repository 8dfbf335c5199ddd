#ifndef dogip_internal_mesh_node_sets_h
#define dogip_internal_mesh_node_sets_h

#include "mesh/mesh_topology.h"

namespace DoGIP::internal
{
  /** The parts of a mesh that a set of nodes stands for. */
  struct NodeSelection
  {
    /** The boundary faces that have all their vertices in the set. */
    std::vector<std::uint32_t> faces;

    /**
     * The edges and single vertices that the set has beside its boundary faces, in the form of
     * the keys of SimplexMesh::pins.
     */
    std::set<std::pair<std::uint32_t, std::uint32_t>> pins;

    /**
     * Whether the set also has whole faces inside the domain, as the nodes of a volume do. It
     * then gets no pins.
     */
    bool has_interior_faces = false;
  };

  /**
   * Find what a set of the file's @p nodes selects. An edge counts if the set has both its ends,
   * and at second order the node between them.
   *
   * @param boundary_faces The index of each boundary face, by its vertices.
   */
  NodeSelection
  select_by_nodes(const std::vector<std::uint32_t>       &nodes,
                  const std::map<FaceKey, std::uint32_t> &boundary_faces,
                  const MeshFile                         &file,
                  unsigned int                            dim);
} // namespace DoGIP::internal

#endif

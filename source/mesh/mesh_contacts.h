#ifndef dogip_internal_mesh_mesh_contacts_h
#define dogip_internal_mesh_mesh_contacts_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Warnings about parts of a mesh that overlap, or touch without sharing their nodes. Nothing
   * flows between such parts, which is rarely what their author meant.
   */
  std::vector<std::string>
  describe_contacts(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

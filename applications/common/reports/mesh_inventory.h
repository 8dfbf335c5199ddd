#ifndef dogip_applications_common_reports_mesh_inventory_h
#define dogip_applications_common_reports_mesh_inventory_h

#include <dogip/triangulation/mesh.h>
#include <nlohmann/json.hpp>

namespace DoGIP::applications
{
  /** The size, the groups, the worst cell and the parts of a serial mesh, under their JSON keys. */
  nlohmann::ordered_json
  inventory_of(const AnyMesh &mesh);
} // namespace DoGIP::applications

#endif

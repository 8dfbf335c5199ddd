#ifndef dogip_applications_common_reports_inventory_h
#define dogip_applications_common_reports_inventory_h

#include <dogip/io/image/image_file.h>
#include <dogip/triangulation/mesh.h>
#include <optional>

namespace DoGIP::applications
{
  /** One line with the size, the voxels' shape and the range of the grey values. */
  std::string
  describe_scan(const Scan &scan);

  /** For --info: print what a mesh and an image hold. Either may be missing. Collective. */
  void
  print_inventory(const std::optional<AnyMesh> &mesh,
                  const std::optional<Scan>    &scan,
                  bool                          as_json);
} // namespace DoGIP::applications

#endif

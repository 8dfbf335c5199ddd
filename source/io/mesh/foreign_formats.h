#ifndef dogip_internal_io_mesh_foreign_formats_h
#define dogip_internal_io_mesh_foreign_formats_h

#include <string_view>

namespace DoGIP::internal
{
  /**
   * If the content is in a mesh format that is known but not read, throw an error with the
   * format's name and a command that converts it.
   */
  void
  refuse_foreign_format(std::string_view content);
} // namespace DoGIP::internal

#endif

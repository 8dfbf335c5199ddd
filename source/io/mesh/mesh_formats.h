#ifndef dogip_internal_io_mesh_mesh_formats_h
#define dogip_internal_io_mesh_mesh_formats_h

#include "io/mesh/mesh_file.h"

namespace DoGIP::internal
{
  /** Read a mesh file of any known format. See read_mesh() for @p material_array. */
  MeshFile
  read_mesh_file(const std::string &path, const std::string &material_array);

  /** Recognise the format from the file's content, and call its parser below. */
  MeshFile
  parse_mesh(std::string_view content, const std::string &material_array = {});

  MeshFile
  parse_gmsh(std::string_view content);

  MeshFile
  parse_legacy_vtk(std::string_view content, const std::string &material_array);

  MeshFile
  parse_vtu(std::string_view content, const std::string &material_array);

  MeshFile
  parse_medit(std::string_view content);

  MeshFile
  parse_abaqus(std::string_view content);
} // namespace DoGIP::internal

#endif

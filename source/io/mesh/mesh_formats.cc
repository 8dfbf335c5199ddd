#include "io/mesh/mesh_formats.h"

#include "io/files.h"
#include "io/mesh/foreign_formats.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  MeshFile
  parse_mesh(std::string_view content, const std::string &material_array)
  {
    content.remove_prefix(std::min(content.find_first_not_of(" \t\r\n"), content.size()));
    const std::string start = lower_case(std::string(content.substr(0, 20))),
                      first_word =
                        lower_case(std::string(Scanner(content, '#').peek().substr(0, 30)));
    if (content.empty())
      fail("It is empty.");
    if (start.rfind("# vtk datafile", 0) == 0)
      return parse_legacy_vtk(content, material_array);
    if (content[0] == '<' && content.substr(0, 4096).find("<VTKFile") != std::string_view::npos)
      return parse_vtu(content, material_array);
    if (const auto parse = first_word == "$meshformat" || first_word == "$comments" ? parse_gmsh :
                           first_word == "meshversionformatted"                     ? parse_medit :
                           content[0] == '*'                                        ? parse_abaqus :
                                                                                      nullptr)
      {
        if (!material_array.empty())
          fail(
            "Only a VTK file has arrays from which to choose the materials. This one has groups.");
        return parse(content);
      }
    refuse_foreign_format(content);
    if (content[0] == '<')
      return parse_vtu(content, material_array);
    fail("It starts with ", quoted_excerpt(content),
         ", which is none of the known formats: gmsh 2.2 and 4.1, legacy VTK, VTU, Medit as text, "
         "and Abaqus. A gmsh script is never run: mesh it first, as in 'gmsh -3 part.geo'.");
  }

  MeshFile
  read_mesh_file(const std::string &path, const std::string &material_array)
  {
    const std::string content = decode_text(read_file(path, "mesh"));
    return in_context("Cannot read the mesh '" + path + "'. ",
                      [&] { return parse_mesh(content, material_array); });
  }
} // namespace DoGIP::internal

#include "io/mesh/mesh_formats.h"

#include "io/files.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  MeshFile
  parse_mesh(std::string_view content)
  {
    content.remove_prefix(std::min(content.find_first_not_of(" \t\r\n"), content.size()));
    const std::string start = lower_case(std::string(content.substr(0, 20))),
                      first_word =
                        lower_case(std::string(Scanner(content, '#').peek().substr(0, 30)));
    if (content.empty())
      fail("It is empty.");
    if (first_word == "$meshformat" || first_word == "$comments")
      return parse_gmsh(content);
    if (start.rfind("# vtk datafile", 0) == 0)
      return parse_legacy_vtk(content);
    if (first_word == "meshversionformatted")
      return parse_medit(content);
    if (content[0] == '<')
      return parse_vtu(content);
    if (content[0] == '*')
      return parse_abaqus(content);
    fail("It starts with ", quoted_excerpt(content),
         ", which is none of the known formats: gmsh 2.2 and 4.1, legacy VTK, VTU, Medit as text, "
         "and Abaqus. A gmsh script is never run: mesh it first, as in 'gmsh -3 part.geo'.");
  }

  MeshFile
  read_mesh_file(const std::string &path)
  {
    const std::string content = read_text_file(path, "mesh");
    return in_context("Cannot read the mesh '" + path + "'. ", [&] { return parse_mesh(content); });
  }
} // namespace DoGIP::internal

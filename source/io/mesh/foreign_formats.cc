#include "io/mesh/foreign_formats.h"
#include "io/files.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  namespace
  {
    /** TetGen's files begin with a count, and the dimension 3 or the 4 or 10 nodes of a cell. */
    bool
    is_tetgen_header(Scanner in)
    {
      in.at_end();
      const std::string_view        line = in.line();
      std::vector<std::string_view> words;
      for (Scanner numbers(line, '#'); !numbers.at_end() && words.size() < 5;)
        words.push_back(numbers.word());
      return !line.empty() && line[0] >= '0' && line[0] <= '9' &&
             ((words.size() == 4 && words[1] == "3") ||
              (words.size() == 3 && (words[1] == "4" || words[1] == "10")));
    }
  } // namespace

  void
  refuse_foreign_format(const std::string_view content)
  {
    const std::string head = lower_case(std::string(content.substr(0, 4096))),
                      first_word(Scanner(head, '#').peek());
    const auto begins = [&](const char *text) { return head.rfind(text, 0) == 0; };
    const auto has    = [&](const char *text) { return head.find(text) != std::string::npos; };
    const auto holds  = [&](const char *text) { return content.find(text) != std::string::npos; };
    const auto refuse = [](const char *format, const char *command) {
      fail("It is in the ", format, " format, which is not read. Convert it with: ", command);
    };
    if (begins("iso-10303") || has("cascade topology"))
      fail("It is a CAD file. Mesh it with 'gmsh -3 -order 2', and give it as the true shape "
           "(--geometry) beside that mesh.");
    const bool is_hdf5 = begins("\x89hdf");
    if (begins("<") && has("<xdmf"))
      refuse("XDMF", "meshio convert mesh.xdmf mesh.vtu");
    if (begins("<") && has("<dolfin"))
      refuse("DOLFIN XML", "meshio convert mesh.xml mesh.vtu");
    if (is_hdf5 && holds("ENS_MAA"))
      refuse("MED", "meshio convert mesh.med mesh.vtk");
    if (begins("cdf") || (is_hdf5 && holds("connect1")))
      refuse("Exodus", "meshio convert mesh.exo mesh.vtu");
    if (is_hdf5)
      refuse("HDF5", "meshio convert mesh.xdmf mesh.vtu, for the XDMF file that belongs to it");
    if (begins("\x1f\x8b"))
      refuse("gzip", "gunzip -k mesh.gz");
    if (first_word == "mesh3d")
      refuse("Netgen", "meshio convert mesh.vol mesh.vtu");
    if (first_word == "-1")
      // Salome's groups are in dataset 2467, which gmsh 4.8 skips. It reads 2477, which has the
      // same layout.
      refuse("UNV", "sed 's/^  2467[[:space:]]*$/  2477/' mesh.unv > groups.unv && gmsh -0 "
                    "groups.unv -o mesh.msh");
    if (!begins("<") && (has("begin bulk") || begins("grid") || has("\ngrid")))
      refuse("Nastran", "gmsh -0 mesh.bdf -o mesh.msh");
    if (is_tetgen_header(Scanner(head, '#')))
      refuse("TetGen", "meshio convert mesh.ele mesh.vtu");
    if (first_word == "solid")
      fail("It is an STL file, which holds only a surface. Mesh the volume inside it first.");
  }
} // namespace DoGIP::internal

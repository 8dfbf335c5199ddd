#include "refinement/cad/cad_model.h"

#include <deal.II/base/config.h>

#include "base/error.h"

#ifdef DEAL_II_WITH_OPENCASCADE
#  include <BRepAdaptor_Curve.hxx>
#  include <BRepAdaptor_Surface.hxx>
#  include <BRepBndLib.hxx>
#  include <BRepTools.hxx>
#  include <BRep_Builder.hxx>
#  include <BRep_Tool.hxx>
#  include <Bnd_Box.hxx>
#  include <IGESControl_Reader.hxx>
#  include <STEPControl_Reader.hxx>
#  include <ShapeAnalysis_Curve.hxx>
#  include <ShapeAnalysis_Surface.hxx>
#  include <TopExp.hxx>
#  include <TopTools_IndexedMapOfShape.hxx>
#  include <TopoDS.hxx>

#  include <fstream>
#  include <iostream>

namespace DoGIP::internal
{
  namespace
  {
    /** OpenCASCADE takes points that are closer than this for the same. */
    constexpr double cad_precision = 1e-12;

    /** While it lives, OpenCASCADE's remarks on a file do not reach standard output, which may hold
     * JSON. */
    class Silence
    {
    public:
      Silence()
        : original(std::cout.rdbuf(ignored.rdbuf()))
      {}

      Silence(const Silence &) = delete;

      ~Silence()
      {
        std::cout.rdbuf(original);
      }

    private:
      std::ostringstream    ignored;
      std::streambuf *const original;
    };

    /** The shape that a reader of STEP or IGES finds in a file. It is null if there is none. */
    template <typename Reader>
    TopoDS_Shape
    transfer_shape(const std::string &path)
    {
      Reader reader;
      if (reader.ReadFile(path.c_str()) != IFSelect_RetDone || reader.TransferRoots() == 0)
        return {};
      return reader.OneShape();
    }

    /** Read a file in the format that its first lines show. */
    TopoDS_Shape
    read_shape(const std::string &path)
    {
      std::ifstream file(path, std::ios::binary);
      if (!file)
        fail("Cannot open the geometry '", path, "'.");
      std::string start(200, ' ');
      file.read(start.data(), start.size());

      const Silence silence;
      // Each line of IGES has the letter of its section in this column.
      constexpr std::size_t section_column = 72;
      TopoDS_Shape          shape;
      if (start.find("ISO-10303-21") != std::string::npos)
        shape = transfer_shape<STEPControl_Reader>(path);
      else if (start.find("CASCADE Topology") != std::string::npos)
        BRepTools::Read(shape, path.c_str(), BRep_Builder());
      else if (start[section_column] == 'S')
        shape = transfer_shape<IGESControl_Reader>(path);
      else
        fail(
          "The geometry '", path,
          "' is neither STEP, IGES nor BREP. gmsh writes STEP with: gmsh -0 part.geo -o part.step");
      if (shape.IsNull())
        fail("The geometry '", path, "' holds no shape. It may be damaged or truncated.");
      return shape;
    }

    std::array<Interval, 3>
    box_of(const TopoDS_Shape &shape)
    {
      Bnd_Box box;
      BRepBndLib::AddOptimal(shape, box, false, false);
      std::array<Interval, 3> extents;
      if (!box.IsVoid())
        box.Get(extents[0].lowest, extents[1].lowest, extents[2].lowest, extents[0].highest,
                extents[1].highest, extents[2].highest);
      return extents;
    }

    CadEntity
    entity_of(const TopoDS_Face &face)
    {
      const Handle(ShapeAnalysis_Surface) surface =
        new ShapeAnalysis_Surface(BRep_Tool::Surface(face));
      const auto project = [surface](const Position &point) {
        const gp_Pnt nearest =
          surface->Value(surface->ValueOfUV({point[0], point[1], point[2]}, cad_precision));
        return Position{nearest.X(), nearest.Y(), nearest.Z()};
      };
      return {project, box_of(face), BRepAdaptor_Surface(face).GetType() == GeomAbs_Plane};
    }

    CadEntity
    entity_of(const TopoDS_Edge &edge)
    {
      const auto curve   = std::make_shared<const BRepAdaptor_Curve>(edge);
      const auto project = [curve](const Position &point) {
        gp_Pnt nearest;
        double parameter = 0;
        ShapeAnalysis_Curve().Project(*curve, {point[0], point[1], point[2]}, cad_precision,
                                      nearest, parameter, false);
        return Position{nearest.X(), nearest.Y(), nearest.Z()};
      };
      return {project, box_of(edge), curve->GetType() == GeomAbs_Line};
    }
  } // namespace

  CadModel
  read_cad_model(const std::string &path)
  {
    try
      {
        const TopoDS_Shape         shape = read_shape(path);
        TopTools_IndexedMapOfShape faces, edges;
        TopExp::MapShapes(shape, TopAbs_FACE, faces);
        TopExp::MapShapes(shape, TopAbs_EDGE, edges);
        CadModel model;
        for (int i = 1; i <= faces.Extent(); ++i)
          model.faces.push_back(entity_of(TopoDS::Face(faces(i))));
        for (int i = 1; i <= edges.Extent(); ++i)
          if (const TopoDS_Edge &edge = TopoDS::Edge(edges(i)); !BRep_Tool::Degenerated(edge))
            model.edges.push_back(entity_of(edge));
        return model;
      }
    catch (const Standard_Failure &failure)
      {
        fail("OpenCASCADE cannot read the geometry '", path, "': ", failure.GetMessageString());
      }
  }
} // namespace DoGIP::internal

#else

namespace DoGIP::internal
{
  CadModel
  read_cad_model(const std::string &path)
  {
    fail("The geometry '", path,
         "' cannot be read, since this deal.II was built without OpenCASCADE. Leave it out, or use "
         "a deal.II that has it.");
  }
} // namespace DoGIP::internal

#endif

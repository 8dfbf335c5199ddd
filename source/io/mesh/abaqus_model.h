#ifndef dogip_internal_io_mesh_abaqus_model_h
#define dogip_internal_io_mesh_abaqus_model_h

#include <set>

#include "base/interval.h"
#include "io/mesh/abaqus_elements.h"

namespace DoGIP::internal
{
  /** What an Abaqus file defines, in its own terms and with its own numbers. */
  struct AbaqusModel
  {
    using Tags = std::vector<std::int64_t>;

    struct Element
    {
      AbaqusType type;
      /** The element's index among the elements of its dimension in `mesh`. */
      std::uint32_t number;
      Tags          nodes;
    };

    struct Set
    {
      std::string            name;
      std::set<std::int64_t> tags;
      bool                   belongs_to_part;
    };

    struct Surface
    {
      std::string name;
      /** The corners of its faces. */
      std::vector<Tags> faces;
      /** Elements whose free faces, which no other element has, belong to the surface too. */
      std::set<std::int64_t> elements;
    };

    /** Sets, looked up by the AbaqusDeck::key_of() of their names. */
    using Sets = std::map<std::string, Set>;

    /**
     * Turn the sets and surfaces into groups of `mesh`. In Abaqus, each kind of set or surface
     * has its own namespace. If two different ones share a name, the later gets its kind as a
     * prefix.
     */
    void
    make_groups();

    /** Move the nodes as the `placement` says. */
    void
    place_instance();

    /** Say in the notes and warnings of `mesh` what the file holds beside the mesh. */
    void
    describe_model();

    /** Add a warning to `mesh`, unless it has that one. */
    void
    warn(const std::string &text);

    MeshFile                                  mesh;
    std::unordered_map<std::int64_t, Element> elements;
    Sets                                      element_sets, node_sets, materials, node_surfaces;
    std::map<std::string, Surface>            surfaces;

    /** The numbers of the *Instance: a translation, two points on an axis, and the angle in degrees
     * of a rotation about that axis, which comes second. */
    std::vector<double> placement;

    /** The spelling of each keyword that may be a part of the model, but is not read. */
    std::map<std::string, std::string> unread;
    std::set<PlaneModel>               plane_models;
    Interval                           thicknesses;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_refinement_surface_h
#define dogip_internal_refinement_surface_h

#include <functional>
#include <memory>

#include "fitting/editable_mesh.h"

// The faces that give a body its shape are those on its boundary, between its materials and with a
// tag. In the first mesh, which is the one before any refinement, each of them gets a label of its
// own. Its parts inherit that.

namespace DoGIP::internal
{
  /** The lowest and the highest label of the faces that have an edge. The parts of a face share its
   * label, so the two differ only along the edges of the first mesh. */
  using LabelPair = std::pair<std::uint32_t, std::uint32_t>;

  /** The true shape of a body, from a CAD file or from manifolds. */
  class Surface
  {
  public:
    virtual ~Surface() = default;

    /** Whether the true shape of the face with this label is known. */
    virtual bool
    covers(std::uint32_t label) const = 0;

    /**
     * The point of the surface halfway between two others, on the faces with these @p labels. The
     * @p guess is near it, and is the answer where the surface is flat or unknown.
     */
    virtual Position
    middle(const Position  &a,
           const Position  &b,
           const Position  &guess,
           const LabelPair &labels) const = 0;

    /** Where a vertex of the first mesh belongs, whose file may have rounded it. */
    virtual Position
    exact_vertex(const Position &vertex, const LabelPair & /*labels*/) const
    {
      return vertex;
    }
  };

  /** What is known of a labelled face from the first mesh. */
  struct LabelledFace
  {
    /** Its boundary id, or no_node between two materials. */
    std::uint32_t id;
    /** One of its cells, and the vertex of that opposite it. */
    std::uint32_t cell;
    unsigned int  opposite_vertex;
  };

  /** Makes the Surface for a first mesh whose boundary ids are the labels of the given faces. */
  using SurfaceMaker =
    std::function<std::unique_ptr<const Surface>(const SimplexMesh &,
                                                 const std::vector<LabelledFace> &)>;

  /** Replace the boundary ids of a mesh by labels, also between its materials, and return the face
   * of each label. */
  std::vector<LabelledFace>
  label_faces(SimplexMesh &mesh);

  /** The edges of all labelled faces. */
  std::map<Edge, LabelPair>
  labelled_edges(const SimplexMesh &mesh);

  /** Keeps the labelled faces of a mesh on a Surface while it is refined. */
  class SurfaceFollower
  {
  public:
    explicit SurfaceFollower(std::unique_ptr<const Surface> surface)
      : surface(std::move(surface))
    {}

    /**
     * Move the new vertices, which have split the given edges, and the middles of all labelled
     * edges onto the surface. What would tangle a cell waits for a later call, when the cells are
     * smaller.
     */
    void
    follow(const std::vector<Edge> &split_edges, EditableMesh &editor);

    /** Where a vertex belongs, whether it has got there or not. */
    const Position &
    true_position(const SimplexMesh &mesh, const std::uint32_t vertex) const
    {
      const auto stray = strays.find(vertex);
      return stray == strays.end() ? mesh.vertices[vertex] : stray->second;
    }

    const std::unique_ptr<const Surface> surface;

  private:
    /** The vertices that are not yet on the surface, with their places there. */
    std::map<std::uint32_t, Position> strays;
  };
} // namespace DoGIP::internal

#endif

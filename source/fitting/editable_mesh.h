#ifndef dogip_internal_fitting_editable_mesh_h
#define dogip_internal_fitting_editable_mesh_h

#include "mesh/simplex_mesh.h"
#include <map>
#include <set>

namespace DoGIP::internal
{
  /** The two vertices of an edge. Where edges are compared, the lower one comes first. */
  using Edge = std::pair<std::uint32_t, std::uint32_t>;

  inline Edge
  sorted(const Edge &edge)
  {
    return std::minmax(edge.first, edge.second);
  }

  /**
   * Lets a mesh's edges be split and bent. While it is edited, the mesh's neighbours and edge
   * points are out of date, and each face that must stay in place has an id.
   */
  class EditableMesh
  {
  public:
    /** The id of the faces between two materials that have no other. */
    static constexpr std::uint32_t material_border = no_node - 1;

    /**
     * Along the @p periodic_axes, vertices that face each other on opposite sides of the mesh's
     * box are periodic images of each other.
     */
    EditableMesh(SimplexMesh &mesh, const std::set<unsigned int> &periodic_axes);

    Edge
    edge_of(const std::uint32_t cell, const unsigned int edge) const
    {
      return sorted({mesh.cells[cell].vertices[edge_vertices[edge][0]],
                     mesh.cells[cell].vertices[edge_vertices[edge][1]]});
    }

    /**
     * The cells that have both ends of an edge. The edge (v, v) gives the cells around the vertex
     * v.
     */
    std::vector<std::uint32_t>
    cells_around(const Edge &edge) const;

    /**
     * An edge and its periodic images, all in the same direction. Give a vertex v as the edge (v,
     * v).
     */
    std::vector<Edge>
    images(const Edge &edge) const;

    /**
     * Whether an edge, or a vertex given as (v, v), belongs to a pin: a vertex or an edge with an
     * id that can take Dirichlet values. See Pins.
     */
    bool
    is_pinned(const Edge &edge) const
    {
      return edge.first == edge.second ? pinned.count(edge.first) > 0 :
                                         mesh.pins.count(sorted(edge)) > 0;
    }

    /**
     * The bend of an edge: the vector from the middle of its chord to the middle of the curved
     * edge. It is zero for a straight edge.
     */
    Position
    bend_of(const Edge &edge) const;

    /** A copy of the bends of all edges that have one. */
    std::map<Edge, Position>
    all_bends() const
    {
      return bends;
    }

    void
    set_bend(const Edge &edge, const Position &bend)
    {
      bends[sorted(edge)] = bend;
    }

    /** The point that lies the share @p t along an edge. */
    Position
    point_on(const Edge &edge, double t) const;

    /** The middles of a cell's edges. */
    EdgePoints
    edge_points(std::uint32_t cell) const;

    /** The geometry of a cell, including its curved edges. */
    Cell
    geometry(std::uint32_t cell) const;

    /**
     * Whether splitting an edge at @p t leaves all parts valid. On a curved edge, the new
     * vertex can lie so far off the chord that a part is inverted.
     */
    bool
    can_split(const Edge &edge, double t) const;

    /** Split all images of an edge and the cells around them. Returns the new vertex of each image.
     */
    std::vector<std::uint32_t>
    split(const Edge &edge, double t);

    /** Bring the mesh up to date, with the parts of each former cell side by side. */
    void
    finish();

    SimplexMesh &mesh;

  private:
    void
    find_partners(const std::set<unsigned int> &periodic_axes);

    std::uint32_t
    split_one(const Edge &edge, double t);

    std::vector<std::vector<std::uint32_t>> cells_at;
    std::map<Edge, Position>                bends;
    std::set<std::uint32_t>                 pinned;

    /** For each vertex on a periodic side, all its images. */
    std::map<std::uint32_t, std::vector<std::uint32_t>> partners;

    /** The distance below which two shifts between periodic images count as equal. */
    double periodic_tolerance = 0;

    /** For each cell, the cell of the original mesh that it is a part of. */
    std::vector<std::uint32_t> origins;
  };
} // namespace DoGIP::internal

#endif

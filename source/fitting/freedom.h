#ifndef dogip_internal_fitting_freedom_h
#define dogip_internal_fitting_freedom_h

#include "fitting/editable_mesh.h"

namespace DoGIP::internal
{
  /**
   * The directions in which a vertex, or the middle of an edge, can move together with its periodic
   * images, so that the domain, its tags and its materials stay as they are. That is within each
   * flat face with an id that it lies on, and along each ridge where such faces end or change their
   * id.
   */
  class Freedom
  {
  public:
    /**
     * Find the directions for the middle of an edge, or for a vertex v given as the edge (v, v).
     */
    Freedom(const EditableMesh &editor, const Edge &edge);

    /** The part of a move that is allowed. */
    Position
    project(Position move) const;

    /** Whether the whole of a move is allowed. */
    bool
    allows(const Position &move) const;

    /** Allow nothing along a direction. */
    void
    forbid(const Position &direction);

  private:
    void
    add_faces_around(const EditableMesh &editor, const Edge &edge);

    /** Allow nothing but moves along a direction, which may be zero. */
    void
    confine_to(const Position &direction);

    /** An orthonormal basis of the directions in which no move is allowed. */
    std::vector<Position> forbidden;
  };
} // namespace DoGIP::internal

#endif

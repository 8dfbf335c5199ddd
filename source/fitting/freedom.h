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
    /** A vertex is an edge to itself. */
    Freedom(const EditableMesh &editor, const Edge &edge);

    /** The part of a move that is allowed. */
    Position
    project(Position move) const;

    /** Whether all of it is. */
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

    /** Orthonormal. */
    std::vector<Position> forbidden;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fitting_bending_h
#define dogip_internal_fitting_bending_h

#include "fitting/editable_mesh.h"
#include "fitting/level_set.h"

namespace DoGIP::internal
{
  /**
   * Bend edges, that is, curve them into parabolas, so that their middles lie on the interface.
   * Where that would squeeze a cell, its other edges give way; where they cannot, the edges bend
   * less. No Jacobian comes near zero.
   *
   * @param normals For each edge of the interface, an approximate normal of the interface.
   * @return How far the middle of each edge has moved.
   */
  std::map<Edge, Position>
  bend_onto(const LevelSet                 &level_set,
            const std::map<Edge, Position> &normals,
            EditableMesh                   &editor);

  /**
   * Move the middles of some edges along the given @p ways. As in bend_onto(), other edges give
   * way, and these bend less where a cell would be squeezed.
   */
  void
  bend_by(const std::map<Edge, Position> &ways, EditableMesh &editor);

  /**
   * Widen some squeezed @p cells as far as their edges can give way, with the domain, its tags and
   * its materials staying as they are.
   *
   * @return How far the middle of each edge has moved.
   */
  std::map<Edge, Position>
  make_room(const std::set<std::uint32_t> &cells, EditableMesh &editor);
} // namespace DoGIP::internal

#endif

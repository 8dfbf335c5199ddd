#ifndef dogip_internal_geometry_face_normal_h
#define dogip_internal_geometry_face_normal_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** At a point of the face opposite a vertex, the outer normal times the element of area. That is
   * -|det J| ∇λ, where λ is the barycentric coordinate that vanishes on the face. */
  inline Position
  area_normal(const Cell &cell, const unsigned int opposite_vertex, const Barycentric &point)
  {
    const Jacobian                jacobian  = cell.unchecked_jacobian(point);
    const std::array<Position, 3> gradients = jacobian.inverse();
    Position                      normal{};
    for (unsigned int r = 0; r < cell.dim; ++r)
      if (opposite_vertex == 0 || opposite_vertex == r + 1)
        normal = shifted(normal, gradients[r],
                         (opposite_vertex == 0 ? 1 : -1) * std::abs(jacobian.determinant()));
    return normal;
  }

  /** The vector of length one in the direction of another. */
  inline Position
  unit(const Position &vector)
  {
    return shifted({}, vector, 1 / norm(vector));
  }
} // namespace DoGIP::internal

#endif

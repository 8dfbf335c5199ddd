#ifndef dogip_internal_geometry_inverse_map_h
#define dogip_internal_geometry_inverse_map_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** Maps points in space to their barycentric coordinates in a straight-sided simplex. */
  class InverseMap
  {
  public:
    InverseMap(const unsigned int dim, const std::array<Position, 4> &vertices)
      : origin(vertices[0])
    {
      // Normals complete the edges of a face or a segment to a basis.
      std::array<Position, 3> edges{};
      for (unsigned int r = 0; r < dim; ++r)
        edges[r] = difference(vertices[r + 1], origin);
      if (dim == 1)
        edges[1] = {-edges[0][1], edges[0][0], 0};
      if (dim < 3)
        edges[2] = cross(edges[0], edges[1]);
      const double determinant = dot(cross(edges[0], edges[1]), edges[2]);
      for (unsigned int r = 0; r < dim; ++r)
        for (unsigned int i = 0; i < 3; ++i)
          rows[r][i] = cross(edges[(r + 1) % 3], edges[(r + 2) % 3])[i] / determinant;
    }

    Barycentric
    operator()(const Position &point) const
    {
      const Position offset = difference(point, origin);
      const double   a = dot(rows[0], offset), b = dot(rows[1], offset), c = dot(rows[2], offset);
      return {1 - a - b - c, a, b, c};
    }

  private:
    Position                origin;
    std::array<Position, 3> rows{};
  };

  /** The coordinates of a point in or a little beyond a cell, by Newton's method from a @p point
   * near it. */
  inline Barycentric
  refine_coordinates(const Cell &cell, Barycentric point, const Position &target)
  {
    constexpr unsigned int max_steps = 12;
    for (unsigned int step = 0; step < max_steps; ++step)
      {
        const Position                miss    = difference(target, cell.position(point));
        const std::array<Position, 3> inverse = cell.unchecked_jacobian(point).inverse();
        double                        change  = 0;
        for (unsigned int r = 0; r < cell.dim; ++r)
          {
            const double own = dot(inverse[r], miss);
            point[r + 1] += own;
            point[0] -= own;
            change += std::abs(own);
          }
        // The next change would be about the square of this one.
        if (change < 1e-8)
          break;
      }
    return point;
  }

} // namespace DoGIP::internal

#endif

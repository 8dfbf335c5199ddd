#include "geometry/nearest_point.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  Barycentric
  nearest_point(const Cell &cell, const Position &target)
  {
    // Newton's method finds a point inside. For one outside it ends somewhere on the boundary.
    constexpr unsigned int n_steps = 30;
    Barycentric            point   = centroid(cell.dim);
    for (unsigned int step = 0; step < (cell.is_curved() ? n_steps : 2); ++step)
      {
        const Position                miss    = difference(target, cell.position(point));
        const std::array<Position, 3> inverse = cell.unchecked_jacobian(point).inverse();
        double                        total   = 0;
        for (unsigned int r = 0; r < cell.dim; ++r)
          {
            point[r + 1] += dot(inverse[r], miss);
            point[0] -= dot(inverse[r], miss);
          }
        for (double &coordinate : point)
          total += coordinate = std::max(coordinate, 0.);
        for (double &coordinate : point)
          coordinate /= total;
      }

    // From there, slide along the directions of the edges in turn, as far as the cell allows.
    const double noise = rounding_margin * cell.resolution() * cell.size();
    for (unsigned int step = 0; step < n_steps && distance(cell.position(point), target) > noise;
         ++step)
      for (unsigned int e = 0; e < n_symmetric(cell.dim); ++e)
        {
          const auto [i, j]       = edge_vertices[e];
          const auto     tangents = cell.unchecked_jacobian(point).tangents;
          const Position way =
            difference(j > 0 ? tangents[j - 1] : Position{}, i > 0 ? tangents[i - 1] : Position{});
          const double shift =
            std::clamp(dot(way, difference(target, cell.position(point))) / dot(way, way),
                       -point[j], point[i]);
          point[i] -= shift;
          point[j] += shift;
        }
    return point;
  }
} // namespace DoGIP::internal

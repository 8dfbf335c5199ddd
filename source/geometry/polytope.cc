#include "geometry/polytope.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/error.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  Polytope::Polytope(const unsigned int dim, const std::array<Position, 4> &simplex)
    : dim(dim)
    , n_vertices(dim + 1)
    , vertices{simplex[0], simplex[1], simplex[2], simplex[3]}
    , neighbours{{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}}
  {}

  Polytope
  Polytope::clipped(const unsigned int axis, const double level, const bool keep_below) const
  {
    assert(axis < 3);
    Polytope   result(dim);
    const auto is_kept = [&](const unsigned int v) {
      return (vertices[v][axis] < level) == keep_below;
    };
    const auto append = [&](const Position &point) {
      if (result.n_vertices == capacity)
        fail("Rounding errors broke the clipping of a cell against the voxels.");
      result.vertices[result.n_vertices] = point;
      return result.n_vertices++;
    };
    const auto append_crossing = [&](const unsigned int v, const unsigned int w) {
      Position point =
        between(vertices[v], vertices[w],
                (level - vertices[v][axis]) / (vertices[w][axis] - vertices[v][axis]));
      point[axis] = level;
      return append(point);
    };

    // Copy the kept vertices. Below 3D, insert the crossings of the plane in ring order too.
    std::array<std::uint8_t, capacity> new_number;
    for (unsigned int v = 0; v < n_vertices; ++v)
      {
        if (is_kept(v))
          new_number[v] = append(vertices[v]);
        if (const unsigned int w = (v + 1) % n_vertices;
            (dim == 2 || (dim == 1 && v == 0)) && is_kept(v) != is_kept(w))
          append_crossing(v, w);
      }
    if (dim < 3)
      return result;

    // In 3D, each edge that leaves the kept part ends at a new vertex on the plane.
    const unsigned int n_old = result.n_vertices;
    for (unsigned int v = 0; v < n_vertices; ++v)
      for (unsigned int i = 0; i < 3 && is_kept(v); ++i)
        if (const unsigned int w = neighbours[v][i]; is_kept(w))
          result.neighbours[new_number[v]][i] = new_number[w];
        else
          {
            const unsigned int crossing = result.neighbours[new_number[v]][i] =
              append_crossing(v, w);
            result.neighbours[crossing][0] = new_number[v];
          }
    // Walking along a cut face from one new vertex ends at the next, which closes that face.
    for (unsigned int start = n_old; start < result.n_vertices; ++start)
      {
        unsigned int from = start, to = result.neighbours[start][0];
        while (to < n_old)
          from = std::exchange(to, result.next_on_face(from, to));
        result.neighbours[to][1]    = start;
        result.neighbours[start][2] = to;
      }
    return result;
  }
} // namespace DoGIP::internal

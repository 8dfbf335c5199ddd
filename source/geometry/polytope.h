#ifndef dogip_internal_geometry_polytope_h
#define dogip_internal_geometry_polytope_h

#include <cstdint>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /**
   * A convex segment, polygon or polyhedron in space, which can be cut by planes normal to the
   * axes. A simplex that is clipped to a box has at most 10 faces and 16 vertices.
   */
  class Polytope
  {
  public:
    Polytope(unsigned int dim, const std::array<Position, 4> &simplex);

    /** The part below the plane x[axis] = level, or the part above. */
    Polytope
    clipped(unsigned int axis, double level, bool keep_below) const;

    /**
     * Divide the polytope into simplices, and call visit(numbers) for each. The first dim + 1
     * numbers are indices into `vertices`.
     */
    template <typename Visitor>
    void
    for_each_simplex(const Visitor &visit) const
    {
      if (dim < 3)
        for (unsigned int v = 1; v + dim <= n_vertices; ++v)
          visit(std::array<unsigned int, 4>{0, v, v + dim - 1, 0});
      else
        // Join vertex 0 to the triangles of each face that does not contain it. A face is taken
        // only from its lowest vertex, so that it counts once.
        for (unsigned int first = 1; first < n_vertices; ++first)
          for (const unsigned int second : neighbours[first])
            {
              std::array<unsigned int, capacity + 1> face = {first, second};
              unsigned int                           size = 1;
              for (; face[size] > first && size < capacity; ++size)
                face[size + 1] = next_on_face(face[size - 1], face[size]);
              for (unsigned int i = 1; i + 1 < size && face[size] == first; ++i)
                visit(std::array<unsigned int, 4>{0, first, face[i], face[i + 1]});
            }
    }

    /** Room for twice the 16 vertices that clipping can give without rounding errors. */
    static constexpr unsigned int capacity = 32;

    unsigned int                   dim, n_vertices = 0;
    std::array<Position, capacity> vertices;

  private:
    explicit Polytope(const unsigned int dim)
      : dim(dim)
    {}

    /** The vertex that follows on the face to the left of the edge. */
    unsigned int
    next_on_face(const unsigned int from, const unsigned int to) const
    {
      const auto &around = neighbours[to];
      return around[around[0] == from ? 1 : around[1] == from ? 2 : 0];
    }

    /** In 3D each vertex has three edges, in cyclic order. A polygon's vertices form a ring. */
    std::array<std::array<std::uint8_t, 3>, capacity> neighbours;
  };
} // namespace DoGIP::internal

#endif

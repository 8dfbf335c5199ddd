#ifndef dogip_internal_geometry_cell_h
#define dogip_internal_geometry_cell_h

#include <any>
#include <cmath>
#include <cstdint>
#include <string>

#include "base/interval.h"
#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** A point in space. The third coordinate is zero in 2D. */
  using Position = std::array<double, 3>;

  /** The independent entries of a symmetric tensor, in the order of symmetric(). */
  using Components = std::array<double, 6>;

  /** For each vertex of a Cell, its number in the cell of the triangulation. */
  using VertexOrder                     = std::array<std::uint8_t, 4>;
  constexpr VertexOrder unchanged_order = {0, 1, 2, 3};

  /** The vertices of each edge, in the order of deal.II and VTK. A triangle has the first three. */
  constexpr std::array<std::array<unsigned int, 2>, 6> edge_vertices = {
    {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};

  /** The nodes on the edges of a second-order cell, in the order of edge_vertices. */
  using EdgePoints = std::array<Position, 6>;

  /** A quantity within this many times its rounding error counts as zero. Empirical. */
  constexpr int rounding_margin = 16;

  inline Position
  cross(const Position &a, const Position &b)
  {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  }

  inline double
  dot(const Position &a, const Position &b)
  {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  inline Position
  difference(const Position &a, const Position &b)
  {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }

  /** a + factor b. */
  inline Position
  shifted(const Position &a, const Position &b, const double factor = 1)
  {
    return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
  }

  inline double
  norm(const Position &a)
  {
    return std::hypot(a[0], a[1], a[2]);
  }

  inline double
  distance(const Position &a, const Position &b)
  {
    return norm(difference(a, b));
  }

  /** The extent of @p n points along an axis. */
  inline Interval
  extent_of(const Position *points, const std::size_t n, const unsigned int axis)
  {
    return interval_of(points, points + n, [&](const Position &point) { return point[axis]; });
  }

  /** "(x, y)" or "(x, y, z)", for messages. */
  std::string
  to_string(const Position &point, unsigned int space_dim);

  /** The derivative of the map from the reference simplex. */
  struct Jacobian
  {
    /** The signed volume that the tangents span. On a face, it is the unsigned measure. */
    double
    determinant() const;

    /** On a face: a normal whose length is the determinant. */
    Position
    normal() const
    {
      return cross(tangents[0], dim == 2 ? tangents[1] : Position{0, 0, 1});
    }

    /** |det J| J⁻¹ M J⁻ᵀ: the tensor M as it acts on reference gradients. */
    Components
    pull_back(const Components &tensor) const;

    /** The rows of J⁻¹: the gradients of the reference coordinates. */
    std::array<Position, 3>
    inverse() const;

    unsigned int            dim, space_dim;
    std::array<Position, 3> tangents;
  };

  /**
   * The geometry of a cell or a face, and what a coefficient may ask about it. The vertices may be
   * in another order than in the triangulation, so the determinant can have either sign.
   */
  struct Cell
  {
    bool
    is_curved() const
    {
      return geometry_degree > 1;
    }

    /** The point in space that has these barycentric coordinates. */
    Position
    position(const Barycentric &point) const
    {
      if (is_curved())
        return curved_position(point);
      Position result{};
      for (unsigned int v = 0; v < 4; ++v)
        for (unsigned int i = 0; i < 3; ++i)
          result[i] += point[v] * vertices[v][i];
      return result;
    }

    /**
     * The position() of a point, moved slightly towards the centre, so that it lies on the cell's
     * side of a coefficient's jump.
     */
    Position
    inner_position(const Barycentric &point) const;

    /** The Jacobian of the straight-sided simplex with the same vertices. */
    Jacobian
    affine_jacobian() const;

    /**
     * The absolute determinant of affine_jacobian(): the volume of the straight-sided simplex,
     * divided by that of the reference simplex.
     */
    double
    measure() const
    {
      return std::abs(affine_jacobian().determinant());
    }

    /** The Jacobian at a point. @throws if a curved cell is tangled there. */
    Jacobian
    jacobian(const Barycentric &point) const;

    /** The Jacobian at a point, without the check that the cell is not tangled there. */
    Jacobian
    unchecked_jacobian(const Barycentric &point) const;

    /** The face that lies opposite a vertex. */
    Cell
    face(unsigned int opposite_vertex) const;

    /**
     * The face opposite a vertex, moved slightly into the cell, so that it lies on the cell's side
     * of a coefficient's jump.
     */
    Cell
    inner_face(unsigned int opposite_vertex) const;

    /** The outward unit normal of the face opposite a vertex, as if the cell were straight. */
    Position
    outward_normal(unsigned int opposite_vertex) const;

    /** Make a straight cell quadratic, unless the points are the midpoints of its edges. */
    void
    bend(const EdgePoints &points);

    /** The volume, also of a curved cell. */
    double
    volume() const;

    /** The largest extent along an axis. */
    double
    size() const;

    /** The rounding error of a position, relative to size(). */
    double
    resolution() const;

    /** @throws if the cell has no volume, to rounding. */
    void
    check_not_flat() const;

    unsigned int            dim = 0, space_dim = 0;
    std::array<Position, 4> vertices{};

    /**
     * The shape of a curved cell: the point λ lies at vertices[0] + Σ_α c_α λ^α, with |α| =
     * geometry_degree. The coefficients c_α are in the order of multi_indices().
     */
    unsigned int          geometry_degree = 1;
    std::vector<Position> coefficients;

    unsigned int material = 0;

    /**
     * A pointer to the const dealii::Triangulation. With `level` and `index` it gives the cell's
     * iterator back, without the need for deal.II's headers here.
     */
    std::any    triangulation;
    int         level = 0, index = 0;
    VertexOrder vertex_order = unchanged_order;

  private:
    Position
    curved_position(const Barycentric &point) const;
  };
} // namespace DoGIP::internal

#endif

#include "geometry/cell.h"
#include "reference/quadrature.h"

#include <dogip/base/types.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

#include "base/error.h"
#include "reference/monomials.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {

    /** Call visit(α, λ^α) in the order of multi_indices(). */
    template <typename Visitor>
    void
    for_each_monomial(const unsigned int dim,
                      const unsigned int degree,
                      const Barycentric &point,
                      const Visitor     &visit)
    {
      std::array<Barycentric, max_degree(2) + 1> powers;
      powers[0] = {1, 1, 1, 1};
      for (unsigned int p = 1; p <= degree; ++p)
        for (unsigned int v = 0; v < 4; ++v)
          powers[p][v] = powers[p - 1][v] * point[v];
      for (unsigned int i = 0; i <= degree; ++i)
        for (unsigned int j = 0; j <= (dim > 1 ? i : 0); ++j)
          for (unsigned int k = 0; k <= (dim > 2 ? j : 0); ++k)
            visit(MultiIndex{degree - i, i - j, j - k, k},
                  powers[degree - i][0] * powers[i - j][1] * powers[j - k][2] * powers[k][3]);
    }

    /**
     * The derivatives of a quadratic map by the barycentric coordinates, without its first vertex.
     * Most curved cells are quadratic, and the integration asks for their Jacobians more often than
     * for anything else.
     */
    template <unsigned int dim>
    std::array<Position, 4>
    quadratic_partials(const std::vector<Position> &coefficients, const Barycentric &point)
    {
      constexpr auto places = [] {
        std::array<std::array<unsigned int, dim + 1>, dim + 1> table{};
        for (unsigned int v = 0; v <= dim; ++v)
          for (unsigned int w = 0; w <= dim; ++w)
            table[v][w] = position(dim, raised(raised({}, v), w));
        return table;
      }();
      std::array<Position, 4> partials{};
#pragma GCC unroll 4
      for (unsigned int v = 0; v <= dim; ++v)
#pragma GCC unroll 4
        for (unsigned int w = 0; w <= dim; ++w)
          partials[v] =
            shifted(partials[v], coefficients[places[v][w]], (v == w ? 2 : 1) * point[w]);
      return partials;
    }
  } // namespace

  std::string
  to_string(const Position &point, const unsigned int space_dim)
  {
    return concatenate('(', point[0], ", ", point[1],
                       space_dim == 3 ? concatenate(", ", point[2]) : "", ')');
  }

  double
  Jacobian::determinant() const
  {
    if (dim == 1)
      return std::hypot(tangents[0][0], tangents[0][1]);
    const Position normal = cross(tangents[0], tangents[1]);
    if (dim == 3)
      return dot(normal, tangents[2]);
    return space_dim == 2 ? normal[2] : std::hypot(normal[0], normal[1], normal[2]);
  }

  Components
  Jacobian::pull_back(const Components &tensor) const
  {
    // The rows of det J J⁻¹.
    const Position                third = dim == 3 ? tangents[2] : Position{0, 0, 1};
    const std::array<Position, 3> rows  = {cross(tangents[1], third), cross(third, tangents[0]),
                                           cross(tangents[0], tangents[1])};
    const double                  scale = 1 / std::abs(dot(rows[2], third));

    Components result{};
    for (unsigned int r = 0; r < dim; ++r)
      {
        Position product{};
        for (unsigned int i = 0; i < 3; ++i)
          for (unsigned int j = 0; j < 3; ++j)
            product[i] += tensor[symmetric(i, j)] * (rows[r][j] * scale);
        for (unsigned int s = 0; s <= r; ++s)
          result[symmetric(r, s)] = dot(product, rows[s]);
      }
    return result;
  }

  std::array<Position, 3>
  Jacobian::inverse() const
  {
    const Position third = dim == 3 ? tangents[2] : Position{0, 0, 1};
    const double   scale = 1 / dot(cross(tangents[0], tangents[1]), third);
    return {shifted({}, cross(tangents[1], third), scale),
            shifted({}, cross(third, tangents[0]), scale),
            shifted({}, cross(tangents[0], tangents[1]), scale)};
  }

  Position
  Cell::inner_position(const Barycentric &point) const
  {
    constexpr double inset = 1e-9;
    return position(between(point, centroid(dim), inset));
  }

  Position
  Cell::curved_position(const Barycentric &point) const
  {
    // Return vertices as they are stored, so that neighbouring cells agree on them to the last bit.
    for (unsigned int v = 0; v <= dim; ++v)
      if (point[v] == 1)
        return vertices[v];
    // By Euler's theorem, a homogeneous quadratic is half the sum of its coordinates times its
    // derivatives.
    if (geometry_degree == 2 && dim > 1)
      {
        const std::array<Position, 4> partials = dim == 2 ?
                                                   quadratic_partials<2>(coefficients, point) :
                                                   quadratic_partials<3>(coefficients, point);
        Position                      twice{};
        for (unsigned int v = 0; v < 4; ++v)
          twice = shifted(twice, partials[v], point[v]);
        return shifted(vertices[0], twice, 0.5);
      }
    Position        offset{};
    const Position *coefficient = coefficients.data();
    for_each_monomial(dim, geometry_degree, point,
                      [&](const MultiIndex & /*alpha*/, const double value) {
                        for (unsigned int i = 0; i < 3; ++i)
                          offset[i] += value * (*coefficient)[i];
                        ++coefficient;
                      });
    return {vertices[0][0] + offset[0], vertices[0][1] + offset[1], vertices[0][2] + offset[2]};
  }

  Jacobian
  Cell::affine_jacobian() const
  {
    Jacobian result{dim, space_dim, {}};
    for (unsigned int r = 0; r < dim; ++r)
      result.tangents[r] = difference(vertices[r + 1], vertices[0]);
    return result;
  }

  Jacobian
  Cell::unchecked_jacobian(const Barycentric &point) const
  {
    if (!is_curved())
      return affine_jacobian();

    std::array<Position, 4> partials{};
    if (geometry_degree == 2 && dim > 1)
      partials = dim == 2 ? quadratic_partials<2>(coefficients, point) :
                            quadratic_partials<3>(coefficients, point);
    else
      for_each_monomial(
        dim, geometry_degree - 1, point, [&](const MultiIndex &beta, const double value) {
          for (unsigned int v = 0; v <= dim; ++v)
            {
              const Position &coefficient = coefficients[internal::position(dim, raised(beta, v))];
              for (unsigned int i = 0; i < 3; ++i)
                partials[v][i] += (beta[v] + 1) * value * coefficient[i];
            }
        });
    Jacobian result{dim, space_dim, {}};
    for (unsigned int r = 0; r < dim; ++r)
      result.tangents[r] = difference(partials[r + 1], partials[0]);
    return result;
  }

  Jacobian
  Cell::jacobian(const Barycentric &point) const
  {
    const Jacobian result = unchecked_jacobian(point);
    if (is_curved() && dim == space_dim &&
        !(result.determinant() / affine_jacobian().determinant() > 0))
      fail("A curved cell is tangled: its Jacobian changes sign near ",
           to_string(position(point), space_dim),
           ". Refine the mesh there, or let the mesh generator untangle its high-order cells.");
    return result;
  }

  Cell
  Cell::face(const unsigned int opposite_vertex) const
  {
    assert(dim > 0 && opposite_vertex <= dim);
    Cell result = *this;
    result.dim  = dim - 1;
    for (unsigned int v = opposite_vertex; v < dim; ++v)
      result.vertices[v] = vertices[v + 1];
    result.vertices[dim] = {};

    result.coefficients.clear();
    for (unsigned int a = 0; a < coefficients.size(); ++a)
      if (const MultiIndex alpha = multi_index(dim, geometry_degree, a);
          alpha[opposite_vertex] == 0)
        {
          // The coefficients are relative to the first vertex, which may have changed. The
          // monomials times their multinomial factors sum to one, so this adds the shift.
          Position &coefficient = result.coefficients.emplace_back(coefficients[a]);
          for (unsigned int i = 0; i < 3; ++i)
            coefficient[i] += multinomial(alpha) * (vertices[0][i] - result.vertices[0][i]);
        }
    return result;
  }

  Cell
  Cell::inner_face(const unsigned int opposite_vertex) const
  {
    // Well above the noise for which the integration takes a level set for zero.
    const double   hair   = 64 * rounding_margin * resolution();
    Cell           result = face(opposite_vertex);
    const Position shift =
      difference(vertices[opposite_vertex], result.position(centroid(dim - 1)));
    for (unsigned int v = 0; v < dim; ++v)
      result.vertices[v] = shifted(result.vertices[v], shift, hair);
    return result;
  }

  Position
  Cell::outward_normal(const unsigned int opposite_vertex) const
  {
    const Cell     side   = face(opposite_vertex);
    const Position normal = side.affine_jacobian().normal();
    const double   height = dot(normal, difference(side.vertices[0], vertices[opposite_vertex]));
    return shifted({}, normal, std::copysign(1 / norm(normal), height));
  }

  void
  Cell::bend(const EdgePoints &points)
  {
    // The point λ lies at Σ λ_i v_i + 4 Σ λ_i λ_j d_ij, where d_ij moves the midpoint of an edge.
    const double noise = 2 * rounding_margin * resolution() * size();
    EdgePoints   offsets{};
    geometry_degree = 1;
    coefficients.clear();
    for (unsigned int edge = 0; edge < n_symmetric(dim); ++edge)
      {
        const auto [i, j] = edge_vertices[edge];
        offsets[edge]     = difference(points[edge], between(vertices[i], vertices[j], 0.5));
        if (dot(offsets[edge], offsets[edge]) > noise * noise)
          geometry_degree = 2;
      }
    if (!is_curved())
      return;

    coefficients.resize(n_monomials(dim, 2));
    for (unsigned int v = 0; v <= dim; ++v)
      coefficients[vertex_node(dim, 2, v)] = difference(vertices[v], vertices[0]);
    for (unsigned int edge = 0; edge < n_symmetric(dim); ++edge)
      {
        const auto [i, j]                                               = edge_vertices[edge];
        coefficients[internal::position(dim, raised(raised({}, i), j))] = shifted(
          shifted(difference(vertices[i], vertices[0]), difference(vertices[j], vertices[0])),
          offsets[edge], 4);
      }
  }

  double
  Cell::volume() const
  {
    if (!is_curved())
      return measure() * reference_volume(dim);
    const SimplexRule &rule  = simplex_rule(dim, dim * (geometry_degree - 1));
    double             total = 0;
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      total += rule.weights[q] * std::abs(jacobian(rule.points[q]).determinant());
    return total;
  }

  double
  Cell::size() const
  {
    const auto length = [&](const unsigned int axis) {
      return extent_of(vertices.data(), dim + 1, axis).length();
    };
    return std::max({length(0), length(1), length(2)});
  }

  double
  Cell::resolution() const
  {
    const double offset =
      std::max({std::abs(vertices[0][0]), std::abs(vertices[0][1]), std::abs(vertices[0][2])});
    return std::numeric_limits<double>::epsilon() * (1 + offset / size());
  }

  void
  Cell::check_not_flat() const
  {
    // The determinant changes by a face's measure times the distance that a vertex moves.
    const Jacobian map          = affine_jacobian();
    const double   extent       = size();
    double         face_measure = extent;
    if (dim == 3)
      {
        face_measure = 0;
        for (unsigned int r = 0; r < 3; ++r)
          for (const double component : cross(map.tangents[r], map.tangents[(r + 1) % 3]))
            face_measure = std::max(face_measure, std::abs(component));
      }
    if (!(std::abs(map.determinant()) > rounding_margin * resolution() * extent * face_measure))
      fail("The cell at ", to_string(position(centroid(dim)), space_dim), " is flat: it has no ",
           dim == 2 ? "area" : "volume", ". Remove it, or mesh that region again.");
  }
} // namespace DoGIP::internal

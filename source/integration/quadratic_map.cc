#include "integration/quadratic_map.h"

#include "base/cache.h"
#include "kernels/moment_kernels.h"
#include "reference/monomial_value.h"
#include "reference/quadrature.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** For each monomial of the @p first degree, the places of its products with those of the @p
     * second. */
    const std::vector<unsigned int> &
    product_places(const unsigned int dim, const unsigned int first, const unsigned int second)
    {
      static Cache<std::array<unsigned int, 3>, std::vector<unsigned int>> cache;
      return cache.get({dim, first, second}, [&] {
        std::vector<unsigned int> places;
        for (const MultiIndex &alpha : multi_indices(dim, first))
          for (const MultiIndex &beta : multi_indices(dim, second))
            places.push_back(position(dim, sum(alpha, beta)));
        return places;
      });
    }

    /** The monomials of degree @p dim at the points of a rule, as the columns of a matrix for
     * multiply_by_columns(). */
    const std::vector<double> &
    monomials_at_points(const unsigned int dim, const unsigned int n_points)
    {
      static Cache<std::pair<unsigned int, unsigned int>, std::vector<double>> cache;
      return cache.get({dim, n_points}, [&] {
        std::vector<double> values;
        for (const MultiIndex &alpha : multi_indices(dim, dim))
          for (const Barycentric &point : simplex_rule(dim, 2 * n_points - 1).points)
            values.push_back(monomial(alpha, point));
        values.resize(values.size() + column_padding);
        return values;
      });
    }
  } // namespace

  QuadraticMap::QuadraticMap(const Cell &cell)
    : dim(cell.dim)
    , length(cell.size())
  {
    // The tangents are linear, so their coefficients are their values at the vertices.
    std::array<std::array<Position, 3>, 4> tangents{};
    const Simplex                          reference(dim);
    for (unsigned int v = 0; v <= dim; ++v)
      {
        const Jacobian jacobian = cell.unchecked_jacobian(reference.vertices[v]);
        for (unsigned int r = 0; r < dim; ++r)
          tangents[v][r] = shifted({}, jacobian.tangents[r], 1 / length);
      }

    auto place = product_places(dim, 1, dim - 2).begin();
    for (unsigned int v = 0; v <= dim; ++v)
      if (dim == 2)
        adjugate[*place++] = {cross(tangents[v][1], {0, 0, 1}), cross({0, 0, 1}, tangents[v][0])};
      else
        for (unsigned int w = 0; w <= dim; ++w, ++place)
          for (unsigned int r = 0; r < dim; ++r)
            adjugate[*place][r] = shifted(
              adjugate[*place][r], cross(tangents[v][(r + 1) % 3], tangents[w][(r + 2) % 3]));

    const double sign = std::copysign(1., cell.affine_jacobian().determinant());
    place             = product_places(dim, dim - 1, 1).begin();
    for (unsigned int b = 0; b < n_monomials(dim, dim - 1); ++b)
      for (unsigned int v = 0; v <= dim; ++v)
        determinant[*place++] += sign * dot(adjugate[b][0], tangents[v][0]);
  }

  void
  QuadraticMap::find_densities(const unsigned int n_points, std::vector<double> &densities) const
  {
    const unsigned int n = n_points * n_points * (dim == 3 ? n_points : 1);
    densities.resize(n + column_padding);
    multiply_by_columns(monomials_at_points(dim, n_points).data(), n, n_monomials(dim, dim),
                        determinant.data(), densities.data());
    // The factor of the gradients is a length in 3D, and has no unit in 2D.
    const double unit = dim == 3 ? length : 1;
    for (unsigned int q = 0; q < n; ++q)
      densities[q] = unit / densities[q];
  }

  template <typename Function>
  QuadraticMap::Polynomials
  QuadraticMap::multiply_adjugates(const unsigned int size, const Function &add) const
  {
    Polynomials result{
      size, std::vector<double>(std::size_t(padded(size)) * n_monomials(dim, extra_degree(dim)))};
    const unsigned int n     = n_monomials(dim, dim - 1);
    auto               place = product_places(dim, dim - 1, dim - 1).begin();
    for (unsigned int b = 0; b < n; ++b)
      for (unsigned int c = 0; c < n; ++c)
        add(adjugate[b], adjugate[c], &result.coefficients[std::size_t(*place++) * padded(size)]);
    return result;
  }

  QuadraticMap::Polynomials
  QuadraticMap::products() const
  {
    const auto for_dimension = [&](const auto n) {
      return multiply_adjugates(
        n_symmetric(n * n), [](const auto &first, const auto &second, double *__restrict column) {
          constexpr unsigned int size = decltype(n)::value;
#pragma GCC unroll 9
          for (unsigned int p = 0; p < size * size; ++p)
#pragma GCC unroll 9
            for (unsigned int q = 0; q <= p; ++q)
              column[symmetric(p, q)] += first[p / size][p % size] * second[q / size][q % size];
        });
    };
    return dim == 2 ? for_dimension(std::integral_constant<unsigned int, 2>()) :
                      for_dimension(std::integral_constant<unsigned int, 3>());
  }

  QuadraticMap::Polynomials
  QuadraticMap::metric() const
  {
    // In 2D the third row of A is zero, and its products fall into the padding.
    return multiply_adjugates(n_symmetric(dim),
                              [](const auto &first, const auto &second, double *__restrict column) {
#pragma GCC unroll 3
                                for (unsigned int r = 0; r < 3; ++r)
#pragma GCC unroll 3
                                  for (unsigned int s = 0; s <= r; ++s)
                                    column[symmetric(r, s)] += dot(first[r], second[s]);
                              });
  }

  void
  QuadraticMap::find_moments(const Polynomials         &polynomials,
                             const std::vector<double> &density_moments,
                             const unsigned int         degree,
                             std::vector<double>       &moments) const
  {
    const unsigned int n_moments = n_monomials(dim, degree),
                       n_terms   = n_monomials(dim, extra_degree(dim));
    std::array<double, n_monomials(3, extra_degree(3))> shifted_moments;
    std::array<double, padded(n_symmetric(9))>          sums;
    moments.resize(std::size_t(polynomials.size) * n_moments);
    auto place = product_places(dim, degree, extra_degree(dim)).begin();
    for (unsigned int a = 0; a < n_moments; ++a)
      {
        for (unsigned int b = 0; b < n_terms; ++b)
          shifted_moments[b] = density_moments[*place++];
        multiply_by_columns(polynomials.coefficients.data(), padded(polynomials.size), n_terms,
                            shifted_moments.data(), sums.data());
        for (unsigned int i = 0; i < polynomials.size; ++i)
          moments[i * n_moments + a] = sums[i];
      }
  }
} // namespace DoGIP::internal

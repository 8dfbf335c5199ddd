#include "integration/interpolation_rule.h"

#include <cassert>
#include <cmath>
#include <numeric>

#include "base/cache.h"
#include "kernels/moment_kernels.h"
#include "reference/lagrange_basis.h"
#include "reference/monomials.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  const InterpolationRule &
  InterpolationRule::get(const unsigned int dim,
                         const unsigned int degree,
                         const unsigned int moment_degree)
  {
    static Cache<std::array<unsigned int, 3>, InterpolationRule> cache;
    return cache.get({dim, degree, moment_degree},
                     [&] { return InterpolationRule(dim, degree, moment_degree); });
  }

  InterpolationRule::InterpolationRule(const unsigned int dim,
                                       const unsigned int degree,
                                       const unsigned int moment_degree)
    : points(lagrange_nodes(dim, degree, NodeFamily::recursive))
  {
    assert(degree >= min_degree);
    // Moves the nodes off a jump that follows a face. The size is empirical.
    constexpr double node_inset = 1e-7;
    for (Barycentric &point : points)
      point = between(point, centroid(dim), node_inset);

    const auto exponents        = multi_indices(dim, degree),
               moment_exponents = multi_indices(dim, moment_degree);
    const unsigned int n_points = points.size(), n_moments = moment_exponents.size();
    Matrix             products(n_moments, n_points);
    for (unsigned int a = 0; a < n_moments; ++a)
      for (unsigned int b = 0; b < n_points; ++b)
        products(a, b) = monomial_integral(dim, sum(moment_exponents[a], exponents[b]));
    for (const MultiIndex &alpha : moment_exponents)
      mean_factors.push_back(multinomial(alpha) / reference_volume(dim));
    const Matrix to_moments = products * vandermonde(dim, degree, points).inverse();

    // Monomials about the centre come in rising degree. Made orthonormal on the points, those of
    // each degree measure what the lower degrees cannot express.
    Matrix graded(n_points, n_points);
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int b = 0; b < n_points; ++b)
        {
          graded(q, b) = 1;
          for (unsigned int i = 1; i <= dim; ++i)
            for (unsigned int power = 0; power < exponents[b][i]; ++power)
              graded(q, b) *= points[q][i] - 1.L / (dim + 1);
        }
    graded = graded.orthonormalize();

    // One matrix, stored by columns, gives the moments and then the coefficients of the tail.
    const unsigned int n_skipped = n_monomials(dim, degree - 3);
    for (unsigned int i = 0; i < tail_starts.size(); ++i)
      tail_starts[i] = n_moments + n_monomials(dim, degree - 3 + i) - n_skipped;
    n_rows = padded(tail_starts.back());
    matrix.resize(std::size_t(n_rows) * n_points);
    for (unsigned int q = 0; q < n_points; ++q)
      for (unsigned int i = 0; i < tail_starts.back(); ++i)
        matrix[q * n_rows + i] = i < n_moments ?
                                   to_moments(i, q) :
                                   graded(q, i - n_moments + n_skipped) / std::sqrt(1.L * n_points);
  }

  double
  InterpolationRule::mean(const double *moments) const
  {
    return std::inner_product(mean_factors.begin(), mean_factors.end(), moments, 0.);
  }

  InterpolationRule::Tail
  InterpolationRule::apply(const double *values, double *moments) const
  {
    multiply_by_columns(matrix.data(), n_rows, points.size(), values, moments);
    Tail tail{};
    for (unsigned int part = 0; part < tail.size(); ++part)
      {
        double squares = 0;
        for (unsigned int i = tail_starts[part]; i < tail_starts[part + 1]; ++i)
          squares += moments[i] * moments[i];
        tail[2 - part] = std::sqrt(squares);
      }
    return tail;
  }
} // namespace DoGIP::internal

#include "reference/monomials.h"

#include "base/cache.h"

namespace DoGIP::internal
{

  long double
  multinomial(const MultiIndex &alpha)
  {
    return factorial(total_degree(alpha)) / factorial(alpha);
  }

  long double
  monomial_integral(const unsigned int dim, const MultiIndex &alpha)
  {
    return factorial(alpha) / factorial(total_degree(alpha) + dim);
  }

  const std::vector<double> &
  unit_moments(const unsigned int dim, const unsigned int degree)
  {
    static Cache<std::pair<unsigned int, unsigned int>, std::vector<double>> cache;
    return cache.get({dim, degree}, [&] {
      std::vector<double> moments;
      for (const MultiIndex &alpha : multi_indices(dim, degree))
        moments.push_back(monomial_integral(dim, alpha));
      return moments;
    });
  }

  Matrix
  vandermonde(const unsigned int              dim,
              const unsigned int              degree,
              const std::vector<Barycentric> &points)
  {
    const auto exponents = multi_indices(dim, degree);
    Matrix     result(points.size(), exponents.size());
    for (unsigned int q = 0; q < points.size(); ++q)
      {
        // Rounded coordinates do not sum to one, and homogeneous polynomials would feel that.
        const long double total = 0.L + points[q][0] + points[q][1] + points[q][2] + points[q][3];
        for (unsigned int a = 0; a < exponents.size(); ++a)
          {
            long double value = 1;
            for (unsigned int i = 0; i <= dim; ++i)
              for (unsigned int power = 0; power < exponents[a][i]; ++power)
                value *= points[q][i] / total;
            result(q, a) = value;
          }
      }
    return result;
  }

  Matrix
  monomial_derivative(const unsigned int dim, const unsigned int degree, const unsigned int r)
  {
    Matrix result(n_monomials(dim, degree - 1), n_monomials(dim, degree));
    for (const MultiIndex &beta : multi_indices(dim, degree - 1))
      {
        const unsigned int row                          = position(dim, beta);
        result(row, position(dim, raised(beta, r + 1))) = beta[r + 1] + 1.L;
        result(row, position(dim, raised(beta, 0)))     = -(beta[0] + 1.L);
      }
    return result;
  }
} // namespace DoGIP::internal

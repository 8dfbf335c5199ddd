#include "reference/lagrange_basis.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "base/cache.h"
#include "reference/monomials.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * The barycentric coordinates of the node α of NodeFamily::recursive. It is a weighted mean of
     * one node on each facet, whose multi-index is α with one entry removed.
     */
    std::vector<double>
    recursive_node(const std::vector<unsigned int> &alpha)
    {
      const unsigned int  n = std::accumulate(alpha.begin(), alpha.end(), 0U);
      std::vector<double> node(alpha.size(), 0.);
      double              total = 0;
      for (unsigned int i = 0; i < alpha.size(); ++i)
        {
          if (alpha[i] == n)
            {
              node.assign(alpha.size(), 0.);
              node[i] = 1;
              return node;
            }
          std::vector<unsigned int> rest = alpha;
          rest.erase(rest.begin() + i);
          const std::vector<double> on_facet = recursive_node(rest);
          const double              weight   = lobatto_rule(n + 1).points[n - alpha[i]];
          for (unsigned int j = 0; j < rest.size(); ++j)
            node[j < i ? j : j + 1] += weight * on_facet[j];
          total += weight;
        }
      for (double &coordinate : node)
        coordinate /= total;
      return node;
    }
  } // namespace

  std::vector<Barycentric>
  lagrange_nodes(const unsigned int dim, const unsigned int degree, const NodeFamily family)
  {
    std::vector<Barycentric> nodes;
    for (const MultiIndex &alpha : multi_indices(dim, degree))
      {
        Barycentric &node = nodes.emplace_back();
        if (family == NodeFamily::recursive && degree > 2)
          std::copy_n(recursive_node({alpha.begin(), alpha.begin() + dim + 1}).begin(), dim + 1,
                      node.begin());
        else
          for (unsigned int i = 0; i <= dim; ++i)
            node[i] = degree > 0 ? 1. * alpha[i] / degree : 1. / (dim + 1);
      }
    return nodes;
  }

  const LagrangeBasis &
  LagrangeBasis::get(const unsigned int dim, const unsigned int degree, const NodeFamily family)
  {
    static Cache<std::tuple<unsigned int, unsigned int, NodeFamily>, LagrangeBasis> cache;
    return cache.get({dim, degree, family}, [&] {
      const auto nodes = lagrange_nodes(dim, degree, family);
      return LagrangeBasis{dim, degree, family, nodes, vandermonde(dim, degree, nodes).inverse()};
    });
  }

  Matrix
  LagrangeBasis::values(const std::vector<Barycentric> &points) const
  {
    return derivatives(points, {});
  }

  Matrix
  LagrangeBasis::derivatives(const std::vector<Barycentric>  &points,
                             const std::vector<unsigned int> &axes) const
  {
    if (axes.size() > degree)
      return {points.size(), size()};
    unsigned int current_degree = degree - axes.size();
    Matrix       result         = vandermonde(dim, current_degree, points);
    for (const unsigned int r : axes)
      result = result * monomial_derivative(dim, ++current_degree, r);
    return result * to_monomials;
  }

  long double
  LagrangeBasis::derivative(const unsigned int               i,
                            const Barycentric               &point,
                            const std::vector<unsigned int> &axes) const
  {
    if (axes.size() > degree)
      return 0;
    // The coefficients of each derivative replace those before it. The place of a monomial does not
    // depend on its first exponent, and each reads only its own place and a later one.
    constexpr unsigned int max_size =
      std::max(n_monomials(2, max_degree(2)), n_monomials(3, max_degree(3)));
    static const std::array<std::vector<MultiIndex>, 3> exponents = {
      multi_indices(1, max_degree(2)), multi_indices(2, max_degree(2)),
      multi_indices(3, max_degree(3))};
    const auto exponent = [&](const unsigned int place, const unsigned int total) {
      MultiIndex alpha = exponents[dim - 1][place];
      alpha[0]         = total - alpha[1] - alpha[2] - alpha[3];
      return alpha;
    };
    std::array<long double, max_size> coefficients;
    for (unsigned int a = 0; a < size(); ++a)
      coefficients[a] = to_monomials(a, i);
    unsigned int rest = degree;
    for (const unsigned int r : axes)
      for (unsigned int b = 0, end = n_monomials(dim, --rest); b < end; ++b)
        {
          const MultiIndex beta = exponent(b, rest);
          coefficients[b] = (beta[r + 1] + 1) * coefficients[position(dim, raised(beta, r + 1))] -
                            (beta[0] + 1) * coefficients[b];
        }

    long double total = 0;
    for (unsigned int b = 0, end = n_monomials(dim, rest); b < end; ++b)
      if (long double term = coefficients[b]; term != 0)
        {
          const MultiIndex beta = exponent(b, rest);
          for (unsigned int v = 0; v <= dim; ++v)
            for (unsigned int power = 0; power < beta[v]; ++power)
              term *= point[v];
          total += term;
        }
    return total;
  }

  Matrix
  LagrangeBasis::gradients(const std::vector<Barycentric> &points) const
  {
    Matrix result(points.size() * dim, size());

    for (unsigned int r = 0; r < dim; ++r)
      {
        const Matrix derivative = derivatives(points, {r});
        for (unsigned int q = 0; q < points.size(); ++q)
          for (unsigned int i = 0; i < size(); ++i)
            result(q * dim + r, i) = derivative(q, i);
      }
    return result;
  }
} // namespace DoGIP::internal

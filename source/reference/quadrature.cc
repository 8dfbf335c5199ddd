#include "reference/quadrature.h"

#include <Eigen/Eigenvalues>

#include "base/cache.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The Golub-Welsch algorithm for the weight (1-t)^a t^b. The weights sum to one. */
    LineRule
    jacobi_rule(const unsigned int n, const long double a, const long double b)
    {
      using Vector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
      Vector diagonal(n), off_diagonal(n - 1);
      diagonal[0] = (b - a) / (a + b + 2);
      for (unsigned int i = 1; i < n; ++i)
        {
          const long double s = 2 * i + a + b;
          diagonal[i]         = (b * b - a * a) / (s * (s + 2));
          off_diagonal[i - 1] =
            2 / s * std::sqrt(i * (i + a) * (i + b) * (i + a + b) / (s * s - 1));
        }
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>>
        solver;
      solver.computeFromTridiagonal(diagonal, off_diagonal);

      LineRule rule;
      for (unsigned int i = 0; i < n; ++i)
        {
          rule.points.push_back((solver.eigenvalues()[i] + 1) / 2);
          rule.weights.push_back(solver.eigenvectors()(0, i) * solver.eigenvectors()(0, i));
        }
      return rule;
    }

    SimplexRule
    collapsed_rule(const unsigned int dim, const unsigned int n)
    {
      SimplexRule rule{{{1, 0, 0, 0}}, {1}};
      for (unsigned int d = 1; d <= dim; ++d)
        {
          // The simplex of dimension d is the cone over the one of dimension d-1.
          const LineRule &line = gauss_rule(n, d - 1);
          SimplexRule     cone;
          for (unsigned int i = 0; i < n; ++i)
            for (unsigned int q = 0; q < rule.points.size(); ++q)
              {
                Barycentric point = rule.points[q];
                for (double &coordinate : point)
                  coordinate *= 1 - line.points[i];
                point[d] = line.points[i];
                cone.points.push_back(point);
                cone.weights.push_back(rule.weights[q] * line.weights[i]);
              }
          rule = std::move(cone);
        }
      return rule;
    }
  } // namespace

  const LineRule &
  gauss_rule(const unsigned int n, const unsigned int power)
  {
    static Cache<std::pair<unsigned int, unsigned int>, LineRule> cache;
    return cache.get({n, power}, [&] {
      LineRule rule = jacobi_rule(n, power, 0);
      for (double &weight : rule.weights)
        weight /= power + 1;
      return rule;
    });
  }

  const LineRule &
  lobatto_rule(const unsigned int n)
  {
    static Cache<unsigned int, LineRule> cache;
    return cache.get(n, [&] {
      const double   end_weight = 1. / (n * (n - 1));
      LineRule       rule{{0}, {end_weight}};
      const LineRule interior = n > 2 ? jacobi_rule(n - 2, 1, 1) : LineRule();
      for (unsigned int i = 0; i + 2 < n; ++i)
        {
          const double t = interior.points[i];
          rule.points.push_back(t);
          rule.weights.push_back(interior.weights[i] / (6 * t * (1 - t)));
        }
      rule.points.push_back(1);
      rule.weights.push_back(end_weight);
      return rule;
    });
  }

  const SimplexRule &
  simplex_rule(const unsigned int dim, const unsigned int degree)
  {
    static Cache<std::pair<unsigned int, unsigned int>, SimplexRule> cache;
    const unsigned int                                               n = degree / 2 + 1;
    return cache.get({dim, n}, [&] { return collapsed_rule(dim, n); });
  }
} // namespace DoGIP::internal

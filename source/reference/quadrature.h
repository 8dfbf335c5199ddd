#ifndef dogip_internal_reference_quadrature_h
#define dogip_internal_reference_quadrature_h

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** A rule on the interval [0, 1], with ascending points. */
  struct LineRule
  {
    std::vector<double> points, weights;
  };

  /** The Gauss rule with @p n points for the weight (1-t)^power, exact up to degree 2n-1. */
  const LineRule &
  gauss_rule(unsigned int n, unsigned int power = 0);

  /** The Gauss-Lobatto rule with @p n > 1 points, exact up to degree 2n-3. */
  const LineRule &
  lobatto_rule(unsigned int n);

  /** A rule on the reference simplex, whose weights sum to 1/dim!. */
  struct SimplexRule
  {
    std::vector<Barycentric> points;
    std::vector<double>      weights;
  };

  /** A collapsed Gauss-Jacobi rule with positive weights that is exact up to @p degree. */
  const SimplexRule &
  simplex_rule(unsigned int dim, unsigned int degree);
} // namespace DoGIP::internal

#endif

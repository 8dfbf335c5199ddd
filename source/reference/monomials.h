#ifndef dogip_internal_reference_monomials_h
#define dogip_internal_reference_monomials_h

#include "reference/matrix.h"
#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** The multinomial coefficient |α|!/α!, which turns λ^α into a Bernstein polynomial. */
  long double
  multinomial(const MultiIndex &alpha);

  /** The integral of λ^α over the reference simplex, α!/(|α| + dim)!. */
  long double
  monomial_integral(unsigned int dim, const MultiIndex &alpha);

  /** monomial_integral() for all α of a degree: the moments of the coefficient 1. */
  const std::vector<double> &
  unit_moments(unsigned int dim, unsigned int degree);

  /** The entry (q, α) is λ^α at the point q. */
  Matrix
  vandermonde(unsigned int dim, unsigned int degree, const std::vector<Barycentric> &points);

  /**
   * The matrix that takes the monomial coefficients c of a polynomial to those of its derivative
   * along the reference axis r: g_β = (β_{r+1} + 1) c_{β + e_{r+1}} - (β_0 + 1) c_{β + e_0}.
   */
  Matrix
  monomial_derivative(unsigned int dim, unsigned int degree, unsigned int r);
} // namespace DoGIP::internal

#endif

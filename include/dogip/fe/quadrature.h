#ifndef dogip_fe_quadrature_h
#define dogip_fe_quadrature_h

#include <deal.II/base/quadrature.h>

namespace DoGIP
{
  /**
   * A collapsed Gauss-Jacobi rule on the reference simplex, with positive weights, that is exact up
   * to degree 2n - 1 for any n. deal.II's QGaussSimplex stops at n = 4, beyond which a release
   * build silently gives a wrong rule.
   */
  template <int dim>
  class QGaussJacobiSimplex : public dealii::Quadrature<dim>
  {
  public:
    /** The rule with @p n_points_1d points, from 1 to 100, in each direction. */
    explicit QGaussJacobiSimplex(unsigned int n_points_1d);
  };
} // namespace DoGIP

#endif

#include <dogip/fe/quadrature.h>

#include "base/collective.h"
#include "geometry/points.h"
#include "reference/quadrature.h"

namespace DoGIP
{
  template <int dim>
  QGaussJacobiSimplex<dim>::QGaussJacobiSimplex(const unsigned int n_points_1d)
  {
    // Bounds the size of the rule, which has n_points_1d^dim points.
    constexpr unsigned int max_n_points_1d = 100;
    DOGIP_REQUIRE(n_points_1d >= 1 && n_points_1d <= max_n_points_1d, "A rule needs 1 to ",
                  max_n_points_1d, " points per direction, not ", n_points_1d, '.');
    const internal::SimplexRule &rule = internal::simplex_rule(dim, 2 * n_points_1d - 1);
    this->weights                     = rule.weights;
    for (const internal::Barycentric &point : rule.points)
      this->quadrature_points.push_back(internal::to_unit_point<dim>(point));
    this->is_tensor_product_flag = false;
  }

  template class QGaussJacobiSimplex<1>;
  template class QGaussJacobiSimplex<2>;
  template class QGaussJacobiSimplex<3>;
} // namespace DoGIP

#ifndef dogip_applications_bench_coefficients_h
#define dogip_applications_bench_coefficients_h

#include "bench/method.h"

namespace DoGIP::applications
{
  /**
   * Give a workload the coefficient called @p name. It is defined on the unit box, which is
   * stretched over @p box.
   */
  template <int dim>
  void
  set_coefficient(const std::string              &name,
                  const dealii::BoundingBox<dim> &box,
                  Workload<dim>                  &workload)
  {
    using Point       = dealii::Point<dim>;
    const auto smooth = [box](const Point &point) {
      const Point unit = box.real_to_unit(point);
      return 2 + std::sin(3 * unit[0]) * std::cos(unit[1] + unit[dim - 1]);
    };
    const auto level_set = [box](const Point &point) {
      return box.real_to_unit(point).distance_square(box.real_to_unit(box.center())) - 0.3 * 0.3;
    };

    Coefficient<dim> coefficient = 1.;
    workload.is_constant         = name == "constant";
    if (name == "constant")
      workload.scalar = [](const Point & /*point*/) { return 1.; };
    else if (name == "smooth")
      coefficient = workload.scalar = smooth;
    else if (name == "cut")
      {
        workload.scalar = [level_set](const Point &point) {
          return level_set(point) < 0 ? 100. : 1.;
        };
        coefficient = Coefficient<dim>::from_level_set(level_set, 100., 1.);
      }
    else
      coefficient = workload.tensor = [box, smooth](const Point &point) {
        const dealii::Tensor<1, dim> fibre = box.real_to_unit(point);
        return smooth(point) * dealii::unit_symmetric_tensor<dim>() +
               symmetrize(outer_product(fibre, fibre));
      };
    (workload.is_projection ? workload.coefficients.reaction : workload.coefficients.diffusion) =
      coefficient;
    // The scalar coefficient is λ = μ, so Young's modulus is E = 5μ/2.
    workload.young = workload.is_constant ? Coefficient<dim>(2.5) :
                     name == "cut"        ? Coefficient<dim>::from_level_set(level_set, 250., 2.5) :
                                     [smooth](const Point &point) { return 2.5 * smooth(point); };
  }
} // namespace DoGIP::applications

#endif

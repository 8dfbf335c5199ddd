#ifndef dogip_applications_bench_simplex_rules_h
#define dogip_applications_bench_simplex_rules_h

#include <deal.II/base/quadrature_lib.h>

#include <optional>

namespace DoGIP::applications
{
  /**
   * Among deal.II's quadrature rules that are exact to @p degree, the one with the fewest points,
   * if there is any. Those of even order are optional, since MatrixFree accepts none of them.
   */
  template <int dim>
  std::optional<dealii::Quadrature<dim>>
  smallest_dealii_rule(const unsigned int degree, const bool with_even_orders = false)
  {
    std::vector<dealii::Quadrature<dim>> rules;
    for (unsigned int n = 1; n <= 5; ++n)
      {
        if (n <= 4)
          rules.push_back(dealii::QGaussSimplex<dim>(n));
        rules.push_back(dealii::QWitherdenVincentSimplex<dim>(n));
        if (with_even_orders)
          rules.push_back(dealii::QWitherdenVincentSimplex<dim>(n, false));
      }

    std::optional<dealii::Quadrature<dim>> best;
    for (const dealii::Quadrature<dim> &rule : rules)
      {
        // These rules are symmetric, so powers of one coordinate tell their degree.
        bool is_exact = true;
        for (unsigned int power = 0; power <= degree; ++power)
          {
            double integral = 0;
            for (unsigned int q = 0; q < rule.size(); ++q)
              integral += rule.weight(q) * std::pow(rule.point(q)[0], power);
            is_exact = is_exact &&
                       std::abs(integral * (power + 1) * (power + 2) * (dim == 3 ? power + 3 : 1) -
                                1) < 1e-10;
          }
        if (is_exact && (!best || rule.size() < best->size()))
          best = rule;
      }
    return best;
  }

  /**
   * The lowest degree of a rule with which elements of the degree k keep their order of
   * convergence, for any smooth coefficient. It is the one that is exact for a constant
   * coefficient.
   */
  constexpr unsigned int
  least_rule_degree(const unsigned int degree, const bool is_projection)
  {
    return is_projection ? 2 * degree : 2 * degree - 2;
  }
} // namespace DoGIP::applications

#endif

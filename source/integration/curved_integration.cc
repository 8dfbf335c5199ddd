#include "integration/curved_integration.h"

#include <algorithm>

#include "integration/collapsed_moments.h"
#include "integration/quadratic_map.h"
#include "kernels/moment_kernels.h"
#include "reference/monomials.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Beyond this many points per direction, bisection is cheaper. Empirical. */
    constexpr unsigned int max_gauss_points = 30;

    /** The error may fall this much more slowly in the next step than in the last. Empirical. */
    constexpr double decay_margin = 4;

    /** The moments of a smooth field on one curved cell, by Gauss rules of any order. */
    class GaussMoments
    {
    public:
      /** A field with a known @p constant value is not sampled. */
      GaussMoments(const Field                     &field,
                   const std::optional<Components> &constant,
                   MomentCollector                 &collector)
        : field(field)
        , constant(constant)
        , collector(collector)
        , cell(collector.cell)
        , values(collector.workspace.gauss_values)
      {
        if (collector.settings.integrand.kind == Integrand::Kind::of_gradients &&
            cell.geometry_degree == 2 && !field.is_tensor && !collector.maps_values())
          metric = map.emplace(cell).metric();
      }

      /** The moments by the rule with @p n_points per direction. */
      std::vector<double>
      with_points(const unsigned int n_points)
      {
        return map ? from_density(n_points) : from_integrand(n_points);
      }

      /** The moments of QuadraticMap's density by the last rule, if that has been used. */
      std::vector<double> density_moments;

    private:
      Components
      value_at(const Barycentric &point)
      {
        return constant ? *constant : collector.admit(field.value_at(cell, point), point);
      }

      std::vector<double>
      from_integrand(const unsigned int n_points)
      {
        const std::vector<Barycentric> &points = simplex_rule(cell.dim, 2 * n_points - 1).points;
        values.resize(points.size() * collector.n_functions + column_padding);
        for (std::size_t q = 0; q < points.size(); ++q)
          {
            const Components integrand =
              collector.on_curved_cell(cell.jacobian(points[q]), value_at(points[q]));
            for (unsigned int c = 0; c < collector.n_functions; ++c)
              values[c * points.size() + q] = integrand[c];
          }
        const std::size_t   n_moments = collector.settings.unit_moments.size();
        std::vector<double> moments(collector.n_functions * n_moments);
        for (unsigned int c = 0; c < collector.n_functions; ++c)
          CollapsedMoments::get(cell.dim, n_points, collector.settings.degree)
            .apply(&values[c * points.size()], &moments[c * n_moments]);
        return moments;
      }

      std::vector<double>
      from_density(const unsigned int n_points)
      {
        const std::vector<Barycentric> &points = simplex_rule(cell.dim, 2 * n_points - 1).points;
        map->find_densities(n_points, values);
        for (std::size_t q = 0; q < points.size(); ++q)
          {
            // The cell itself names the place where it is tangled.
            if (!(values[q] > 0 && values[q] < HUGE_VAL))
              cell.jacobian(points[q]);
            values[q] *= constant ? (*constant)[0] : value_at(points[q])[0];
          }
        const unsigned int degree =
          collector.settings.degree + QuadraticMap::extra_degree(cell.dim);
        density_moments.resize(n_monomials(cell.dim, degree));
        CollapsedMoments::get(cell.dim, n_points, degree)
          .apply(values.data(), density_moments.data());
        std::vector<double> moments;
        map->find_moments(metric, density_moments, collector.settings.degree, moments);
        return moments;
      }

      const Field                    &field;
      const std::optional<Components> constant;
      MomentCollector                &collector;
      const Cell                     &cell;
      std::vector<double>            &values;
      std::optional<QuadraticMap>     map;
      QuadraticMap::Polynomials       metric{};
    };
  } // namespace

  bool
  integrate_on_curved_cell(const Field       &field,
                           const unsigned int field_degree,
                           MomentCollector   &collector)
  {
    // The corners set the scale of errors, and are where a cell tangles first.
    const Cell      &cell         = collector.cell;
    constexpr double corner_inset = 1e-7;
    for (unsigned int v = 0; v <= cell.dim; ++v)
      collector.sample(field,
                       between(Simplex(cell.dim).vertices[v], centroid(cell.dim), corner_inset));
    if (collector.vanishes())
      return true;

    // Without an inverse or a root, the geometry adds only a polynomial factor.
    const bool is_polynomial = collector.settings.integrand.kind != Integrand::Kind::of_gradients &&
                               cell.dim == cell.space_dim;
    unsigned int n_points =
      (collector.settings.degree + field_degree + cell.dim * (cell.geometry_degree - 1)) / 2 + 1;
    const std::vector<double> &units = unit_moments(cell.dim, collector.settings.degree);
    GaussMoments               rules(
                    field, field_degree == 0 ? std::optional(collector.get_first_value()) : std::nullopt,
                    collector);
    std::vector<double> moments = rules.with_points(n_points);

    double error = is_polynomial ? 0 : HUGE_VAL;
    for (double last_change = 0; error > collector.allowed_error();)
      {
        if ((n_points += 2) > max_gauss_points)
          return false;
        const std::vector<double> coarser = std::exchange(moments, rules.with_points(n_points));
        double                    change  = 0;
        for (std::size_t first = 0; first < moments.size(); first += units.size())
          for (std::size_t a = 0; a < units.size(); ++a)
            change = std::max(change, std::abs(moments[first + a] - coarser[first + a]) / units[a]);
        error       = decay_margin * change < last_change ?
                        change * (decay_margin * change / last_change) :
                        change;
        last_change = change;
      }

    collector.found.error += error;
    collector.add_rule(simplex_rule(cell.dim, 2 * n_points - 1), std::move(rules.density_moments));
    for (unsigned int c = 0; c < collector.n_functions; ++c)
      collector.add_moments(c, &moments[c * units.size()]);
    return true;
  }
} // namespace DoGIP::internal

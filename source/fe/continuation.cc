#include "fe/continuation.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The point @p i of @p n Chebyshev points in an interval, from its high end down. */
    double
    chebyshev_point(const Interval &range, const unsigned int i, const unsigned int n)
    {
      return range.lowest + range.length() * (1 + std::cos(M_PI * (i + 0.5) / n)) / 2;
    }

    /**
     * Find an interval of parameters t around 1 on which the line node + t (solid - node) lies in
     * the cell's material, judged at @p n_samples Chebyshev points. It may be empty.
     */
    Interval
    stretch_in_material(const MaterialProbe &probe,
                        const Cell          &cell,
                        const Barycentric   &node,
                        const Barycentric   &solid,
                        const unsigned int   n_samples)
    {
      constexpr unsigned int max_rounds = 100;
      Interval               range{0, HUGE_VAL};
      for (unsigned int v = 0; v <= cell.dim; ++v)
        if (solid[v] < node[v])
          range.highest = std::min(range.highest, node[v] / (node[v] - solid[v]));
      for (unsigned int round = 0; round < max_rounds && std::isfinite(range.highest); ++round)
        {
          unsigned int i = 0;
          while (i < n_samples &&
                 probe.is_at(cell, between(node, solid, chebyshev_point(range, i, n_samples))))
            ++i;
          if (i == n_samples)
            return range;
          const double miss                         = chebyshev_point(range, i, n_samples);
          (miss < 1 ? range.lowest : range.highest) = miss + (1 - miss) / 4;
        }
      return {};
    }

    /**
     * Extrapolate from the @p values at the Chebyshev points of [-1, 1] to x ≤ -1. The terms
     * c_j T_j(x) first fall, and then grow with the @p noise of the values, so the series ends
     * where the next two are least.
     *
     * @return The value and its uncertainty.
     */
    std::pair<double, double>
    extrapolate(const std::vector<double> &values, const double noise, const double x)
    {
      const unsigned int  n = values.size();
      std::vector<double> coefficients(n, 0.), polynomials = {1, x};
      for (unsigned int j = 0; j < n; ++j)
        {
          for (unsigned int i = 0; i < n; ++i)
            coefficients[j] +=
              (j == 0 ? 1. : 2.) / n * values[i] * std::cos(M_PI * j * (i + 0.5) / n);
          polynomials.push_back(2 * x * polynomials[j + 1] - polynomials[j]);
        }
      std::pair<double, double> best = {coefficients[0], HUGE_VAL};
      double                    sum  = 0;
      for (unsigned int j = 0; j + 2 < n; ++j)
        {
          sum += coefficients[j] * polynomials[j];
          double uncertainty = noise * std::abs(polynomials[j + 1]);
          for (const unsigned int next : {j + 1, j + 2})
            uncertainty +=
              std::max(std::abs(coefficients[next]) - noise, 0.) * std::abs(polynomials[next]);
          if (uncertainty < best.second)
            best = {sum, uncertainty};
        }
      return best;
    }
  } // namespace

  Continuation
  continue_into_hole(const Field                    &data,
                     const MaterialProbe            &probe,
                     const Cell                     &cell,
                     const std::vector<Barycentric> &solid_points,
                     const Barycentric              &node,
                     const unsigned int              degree)
  {
    const auto value_at = [&](const Barycentric &point) {
      return data.value(cell, cell.position(point)).components[0];
    };
    const unsigned int n_samples = degree + 4;
    Continuation       result{value_at(node), 0};
    Interval           range;
    Barycentric        solid{};
    for (const Barycentric &point : solid_points)
      if (const Interval own = stretch_in_material(probe, cell, node, point, n_samples);
          own.length() > 0 && own.length() / own.highest > result.coverage)
        std::tie(range, solid, result.coverage) =
          std::tuple(own, point, own.length() / own.highest);
    if (result.coverage == 0)
      return result;

    std::vector<double> values;
    values.reserve(n_samples);
    for (unsigned int i = 0; i < n_samples; ++i)
      values.push_back(value_at(between(node, solid, chebyshev_point(range, i, n_samples))));
    const Interval sizes =
      interval_of(values.begin(), values.end(), [](const double value) { return value; });
    const auto [value, uncertainty] =
      extrapolate(values, rounding_margin * cell.resolution() * sizes.magnitude(),
                  -(range.lowest + range.highest) / range.length());
    // The uncertainty is an estimate, and no bound.
    constexpr double margin = 4;
    if (!(std::abs(result.value - value) <= margin * uncertainty))
      result.value = value;
    return result;
  }
} // namespace DoGIP::internal

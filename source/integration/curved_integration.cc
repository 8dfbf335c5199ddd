#include "integration/curved_integration.h"
#include "reference/monomials.h"
#include "reference/quadrature.h"
#include <algorithm>

namespace DoGIP::internal
{
  namespace
  {
    /** Beyond this many points per direction, bisection is cheaper. Empirical. */
    constexpr unsigned int max_gauss_points = 30;

    /** The error may fall this much more slowly in the next step than in the last. Empirical. */
    constexpr double decay_margin = 4;

    /**
     * The moments from values at the points of a collapsed rule. A monomial is a product of one
     * factor for each of the rule's directions, so these are summed in turn.
     */
    class CollapsedSums
    {
    public:
      CollapsedSums(const MomentCollector &collector, const unsigned int n_points)
        : moments(collector.n_functions * collector.settings.unit_moments.size())
        , dim(collector.settings.dim)
        , n_functions(collector.n_functions)
        , n_points(n_points)
      {
        for (unsigned int d = 1, size = n_functions; d <= dim; ++d, size *= n_points)
          {
            lines[d] = &gauss_rule(n_points, d - 1);
            partial_sums[d].resize(size);
          }
      }

      /** Sum over the direction @p d and those below, whose exponents add up to @p degree. */
      void
      sum(const unsigned int d,
          const unsigned int degree,
          const double      *values,
          MultiIndex         alpha = {})
      {
        if (d == 0)
          {
            for (unsigned int c = 0; c < n_functions; ++c)
              moments[c * (moments.size() / n_functions) + position(dim, alpha)] = values[c];
            return;
          }
        std::vector<double> &sums = partial_sums[d];
        for (alpha[d] = 0; alpha[d] <= degree; ++alpha[d])
          {
            std::fill(sums.begin(), sums.end(), 0.);
            for (unsigned int i = 0; i < n_points; ++i)
              {
                double factor = lines[d]->weights[i];
                for (unsigned int p = 0; p < degree; ++p)
                  factor *= p < alpha[d] ? lines[d]->points[i] : 1 - lines[d]->points[i];
                for (std::size_t j = 0; j < sums.size(); ++j)
                  sums[j] += factor * values[i * sums.size() + j];
              }
            sum(d - 1, degree - alpha[d], sums.data(), alpha);
          }
      }

      std::vector<double> moments;

    private:
      const unsigned int                 dim, n_functions, n_points;
      std::array<const LineRule *, 4>    lines{};
      std::array<std::vector<double>, 4> partial_sums;
    };

    /** The moments by the rule with @p n_points per direction. A field with a known @p constant
     * value is not sampled. */
    std::vector<double>
    gauss_moments(const Field                     &field,
                  const std::optional<Components> &constant,
                  const unsigned int               n_points,
                  MomentCollector                 &collector)
    {
      const Cell                     &cell   = collector.cell;
      const std::vector<Barycentric> &points = simplex_rule(cell.dim, 2 * n_points - 1).points;

      // The Jacobian of a quadratic cell is linear.
      std::array<Jacobian, 4> at_vertices{};
      for (unsigned int v = 0; v <= cell.dim; ++v)
        at_vertices[v] = cell.unchecked_jacobian(Simplex(cell.dim).vertices[v]);
      const double orientation = cell.affine_jacobian().determinant();

      std::vector<double> values(points.size() * collector.n_functions);
      auto                next  = values.begin();
      Components          value = constant.value_or(Components{});
      for (const Barycentric &point : points)
        {
          Jacobian jacobian{cell.dim, cell.space_dim, {}};
          for (unsigned int v = 0; v < 4; ++v)
            for (unsigned int r = 0; r < 3; ++r)
              jacobian.tangents[r] =
                shifted(jacobian.tangents[r], at_vertices[v].tangents[r], point[v]);
          if (cell.geometry_degree > 2 || !(jacobian.determinant() * orientation > 0))
            jacobian = cell.jacobian(point);
          if (!constant)
            value = collector.admit(field.value(cell, cell.position(point)), point);
          next = std::copy_n(collector.on_curved_cell(jacobian, value).begin(),
                             collector.n_functions, next);
        }
      CollapsedSums sums(collector, n_points);
      sums.sum(cell.dim, collector.settings.degree, values.data());
      return std::move(sums.moments);
    }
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
    const auto                 constant =
      field_degree == 0 ? std::optional(collector.get_first_value()) : std::nullopt;
    std::vector<double> moments = gauss_moments(field, constant, n_points, collector);

    double error = is_polynomial ? 0 : HUGE_VAL;
    for (double last_change = 0; error > collector.allowed_error();)
      {
        if ((n_points += 2) > max_gauss_points)
          return false;
        const std::vector<double> coarser =
          std::exchange(moments, gauss_moments(field, constant, n_points, collector));
        double change = 0;
        for (std::size_t i = 0; i < moments.size(); ++i)
          change = std::max(change, std::abs(moments[i] - coarser[i]) / units[i % units.size()]);
        error       = decay_margin * change < last_change ?
                        change * (decay_margin * change / last_change) :
                        change;
        last_change = change;
      }

    collector.found.error += error;
    collector.add_rule(simplex_rule(cell.dim, 2 * n_points - 1));

    for (unsigned int c = 0; c < collector.n_functions; ++c)
      collector.add_moments(c, &moments[c * units.size()]);
    return true;
  }
} // namespace DoGIP::internal

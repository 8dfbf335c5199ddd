#include "integration/column_integration.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace DoGIP::internal
{
  namespace
  {
    /** The shares down to which a base without a monotone direction is halved. Empirical. */
    constexpr double min_rough_base = 1. / 8, min_smooth_base = 1. / 512;

    /** The share of the allowed error that one panel may have, as there are several. Empirical. */
    constexpr double panel_error_share = 0.1;

    /** Columns may take this many times the evaluations that a cell is allowed. Empirical. */
    constexpr int column_work_factor = 100;

    /** A panel shorter than this is near the rounding of its ends, and is not halved. */
    constexpr double min_panel_width = 1e-13;

    /** The digits of the tolerance for which a rule gets one more point. Empirical. */
    constexpr int digits_per_gauss_point = 4;

    template <std::size_t n>
    void
    accumulate(std::array<double, n> &total, const std::array<double, n> &part)
    {
      for (unsigned int i = 0; i < n; ++i)
        total[i] += part[i];
    }

    /** Enough for the polynomial factors, and more for the interface as the tolerance falls. */
    unsigned int
    gauss_points_for(const MomentCollector &collector)
    {
      return collector.settings.degree / 2 + 2 +
             std::lround(-std::log10(collector.tolerance) / digits_per_gauss_point);
    }
  } // namespace

  ColumnIntegration::ColumnIntegration(ScalarFunction                      level_set,
                                       const double                        noise,
                                       const std::array<const Field *, 2> &sides,
                                       MomentCollector                    &collector)
    : level_set([function = std::move(level_set), &work = collector.column_work](
                  const Barycentric &point) { return ++work, function(point); })
    , noise(noise)
    , sides(sides)
    , collector(collector)
    , n_points(gauss_points_for(collector))
    , gauss(gauss_rule(n_points))
    , lobatto(lobatto_rule(n_points + 1))
    , finer_gauss(gauss_rule(n_points + 1))
    , exact_gauss(gauss_rule(collector.settings.degree / 2 + 1))
  {}

  double
  ColumnIntegration::share_of_work(const MomentCollector &collector)
  {
    return 1. * collector.column_work / column_work_factor / collector.settings.max_evaluations;
  }

  ColumnIntegration::Direction
  ColumnIntegration::best_direction(const unsigned int                  dim,
                                    const std::vector<SampledFunction> &functions,
                                    const bool                          is_cautious)
  {
    Direction best;
    for (unsigned int i = 0; i < dim; ++i)
      for (unsigned int j = i + 1; j <= dim; ++j)
        {
          double quality = 1;
          for (const SampledFunction &function : functions)
            quality = std::min(quality, function.monotonicity(i, j, is_cautious));
          if (quality > best.quality)
            best = {i, j, quality, quality > monotone_threshold};
        }
    return best;
  }

  void
  ColumnIntegration::integrate(const Simplex                     &patch,
                               const Direction                   &direction,
                               const std::vector<ScalarFunction> &inner,
                               const bool                         is_inner_monotone)
  {
    inner_level_sets   = inner;
    has_monotone_inner = is_inner_monotone;
    const Cell &cell   = collector.cell;
    for (unsigned int side = 0; side < 2; ++side)
      simple_sides[side] =
        inner.empty() ? &sides[side]->around(cell, cell.position(patch.map(centroid(patch.dim)))) :
                        nullptr;
    std::vector<ScalarFunction> functions = {level_set};
    functions.insert(functions.end(), inner.begin(), inner.end());

    const Probe total = sweep(
      patch, direction, functions,
      [&](const Barycentric &from, const Barycentric &to, const double weight, const bool keep) {
        return integrate_column(from, to, direction.is_monotone, weight, keep);
      });
    collector.found.error += total.back() / reference_volume(patch.dim);
    for (const WeightedValue &entry : kept)
      {
        collector.add_point(entry.point, entry.weight, entry.value);
        is_side_present[entry.side] = true;
      }
    kept.clear();
  }

  ColumnIntegration::Probe
  ColumnIntegration::sweep(const Simplex                     &simplex,
                           const Direction                   &direction,
                           const std::vector<ScalarFunction> &functions,
                           const LineIntegral                &line)
  {
    assert(direction.from < direction.to && direction.to <= simplex.dim);
    // The columns run between the two faces that each lack one end of the edge. The first vertex of
    // the base stands for the edge, and its coordinate is the length of a column.
    std::array<Simplex, 2> ends = {simplex, simplex};
    for (unsigned int end = 0; end < 2; ++end)
      {
        ends[end].vertices = {simplex.vertices[end == 0 ? direction.from : direction.to]};
        for (unsigned int v = 0, next = 1; v <= simplex.dim; ++v)
          if (v != direction.from && v != direction.to)
            ends[end].vertices[next++] = simplex.vertices[v];
      }
    std::vector<ScalarFunction> restrictions;
    for (const ScalarFunction &function : functions)
      for (const Simplex &end : ends)
        restrictions.emplace_back(
          [&](const Barycentric &point) { return function(end.map(point)); });

    return integrate_base(Simplex(simplex.dim - 1), restrictions,
                          [&](const Barycentric &point, const double weight, const bool keep) {
                            return point[0] > 0 ? line(ends[0].map(point), ends[1].map(point),
                                                       weight * simplex.fraction * point[0], keep) :
                                                  Probe{};
                          });
  }

  ColumnIntegration::Probe
  ColumnIntegration::integrate_base(const Simplex                     &base,
                                    const std::vector<ScalarFunction> &functions,
                                    const Integrand                   &integrand)
  {
    if (base.dim == 0)
      return integrand(base.vertices[0], 1, true);
    if (base.dim == 1)
      return integrate_line(base.vertices[0], base.vertices[1], functions, false, integrand, 1,
                            true);

    std::vector<ScalarFunction>  active;
    std::vector<SampledFunction> samples;
    bool                         is_rough = true;
    for (const ScalarFunction &function : functions)
      if (const SampledFunction sampled(function, base); !sampled.has_one_sign(noise))
        {
          active.push_back(function);
          samples.push_back(sampled);
          is_rough = is_rough && sampled.is_rough() && sampled.is_balanced();
        }

    // Halving isolates a small cap where the interface pokes through a face. It never resolves a
    // kink.
    const Direction direction = best_direction(base.dim, samples, false);
    if (!direction.is_monotone &&
        base.fraction >
          (is_rough || share_of_work(collector) > 1 ? min_rough_base : min_smooth_base))
      {
        const auto halves = base.bisect();
        Probe      total  = integrate_base(halves.first, active, integrand);
        accumulate(total, integrate_base(halves.second, active, integrand));
        return total;
      }
    return sweep(
      base, direction, active,
      [&](const Barycentric &from, const Barycentric &to, const double weight, const bool keep) {
        return integrate_line(from, to, active, direction.is_monotone, integrand, weight, keep);
      });
  }

  template <typename Function>
  ColumnIntegration::Probe
  ColumnIntegration::integrate_panel(const Function &at,
                                     const LineRule &check,
                                     const double    a,
                                     const double    b,
                                     const double    weight,
                                     const bool      keep)
  {
    const auto apply = [&](const LineRule &rule, const bool keep_points) {
      Probe total{};
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        accumulate(
          total, at(a + (b - a) * rule.points[q], weight * (b - a) * rule.weights[q], keep_points));
      return total;
    };
    const std::size_t n_kept = kept.size();
    Probe             result = apply(gauss, keep);
    const Probe       other  = apply(check, false);
    double            error  = 0;
    for (unsigned int i = 0; i + 1 < result.size(); ++i)
      error = std::max(error, std::abs(result[i] - other[i]));

    // The bound does not shrink with the panel, so that halving ends at a jump too.
    const bool is_accurate = error <= panel_error_share * weight * collector.allowed_error();
    if (is_accurate || share_of_work(collector) > 1 || b - a < min_panel_width)
      {
        if (!is_accurate)
          collector.found.is_exhausted = true;
        result.back() += error;
        return result;
      }
    kept.resize(n_kept);
    result = integrate_panel(at, check, a, (a + b) / 2, weight, keep);
    accumulate(result, integrate_panel(at, check, (a + b) / 2, b, weight, keep));
    return result;
  }

  ColumnIntegration::Probe
  ColumnIntegration::integrate_line(const Barycentric                 &from,
                                    const Barycentric                 &to,
                                    const std::vector<ScalarFunction> &functions,
                                    const bool                         is_monotone,
                                    const Integrand                   &integrand,
                                    const double                       weight,
                                    const bool                         keep)
  {
    std::vector<double> breaks = {0, 1};
    for (const ScalarFunction &function : functions)
      append_roots(function, from, to, is_monotone, noise, breaks);
    std::sort(breaks.begin(), breaks.end());

    const auto at = [&](const double t, const double point_weight, const bool keep_point) {
      return integrand(between(from, to, t), point_weight, keep_point);
    };
    Probe total{};
    for (std::size_t i = 0; i + 1 < breaks.size(); ++i)
      if (breaks[i + 1] - breaks[i] > root_tolerance)
        accumulate(total, integrate_panel(at, lobatto, breaks[i], breaks[i + 1], weight, keep));
    return total;
  }

  ColumnIntegration::Probe
  ColumnIntegration::integrate_column(const Barycentric &from,
                                      const Barycentric &to,
                                      const bool         is_monotone,
                                      const double       weight,
                                      const bool         keep)
  {
    column_breaks.assign({0, 1});
    const auto ends = append_roots(level_set, from, to, is_monotone, noise, column_breaks);
    // Where a monotone level set has a clear sign at both ends, each side of its root has that of
    // its end.
    const bool has_clear_ends = ends && std::abs((*ends)[0]) > noise &&
                                std::abs((*ends)[1]) > noise &&
                                (column_breaks.size() > 2 || ((*ends)[0] < 0) == ((*ends)[1] < 0));
    const double root = column_breaks.back();
    for (const ScalarFunction &function : inner_level_sets)
      append_roots(function, from, to, has_monotone_inner, noise, column_breaks);
    std::sort(column_breaks.begin(), column_breaks.end());

    Probe total{};
    for (std::size_t i = 0; i + 1 < column_breaks.size(); ++i)
      {
        const double       a = column_breaks[i], b = column_breaks[i + 1];
        const Barycentric  middle = between(from, to, (a + b) / 2);
        const double       level  = has_clear_ends ? (*ends)[b <= root ? 0 : 1] : level_set(middle);
        const unsigned int side   = level < 0 ? 0 : 1;
        const Cell        &cell   = collector.cell;
        const Field       &field  = simple_sides[side] != nullptr ?
                                      *simple_sides[side] :
                                      sides[side]->around(cell, cell.position(middle));
        const std::optional<Value> constant =
          field.is_cellwise_constant ? std::optional(field.value(cell, {})) : std::nullopt;
        // On a curved cell the integrand of a constant varies with the Jacobian, unless it is that
        // of a hole.
        if (constant && (!cell.is_curved() || constant->components == Components{}))
          {
            const auto [integrand, is_new] = constants.try_emplace(&field);
            if (is_new)
              integrand->second = collector.integrand(*constant, middle);
            for (unsigned int q = 0; q < exact_gauss.points.size(); ++q)
              accumulate(total, add_point(between(from, to, a + (b - a) * exact_gauss.points[q]),
                                          weight * (b - a) * exact_gauss.weights[q], side,
                                          integrand->second, keep));
            continue;
          }
        // A side's coefficient need not exist on the interface, so this check has no end points.
        const auto at = [&](const double t, const double point_weight, const bool keep_point) {
          ++collector.column_work;
          const Barycentric point = between(from, to, t);
          return add_point(point, point_weight, side,
                           constant ? collector.integrand(*constant, point) :
                                      collector.sample(field, point),
                           keep_point);
        };
        accumulate(total, integrate_panel(at, finer_gauss, a, b, weight, keep));
      }
    return total;
  }

  ColumnIntegration::Probe
  ColumnIntegration::add_point(const Barycentric &point,
                               const double       weight,
                               const unsigned int side,
                               const Components  &value,
                               const bool         keep)
  {
    if (keep)
      kept.push_back({point, weight, value, side});

    // Unequal factors, so that a change in one component does not cancel that in another.
    constexpr Components mixture = {1, 0.31, 0.83, 0.47, 0.59, 0.71};
    double               mass    = 0;
    for (unsigned int c = 0; c < collector.n_functions; ++c)
      mass += weight * mixture[c] * value[c];
    Barycentric powers;
    powers.fill(mass * (collector.settings.degree + 1));
    for (unsigned int p = 0; p < collector.settings.degree; ++p)
      for (unsigned int i = 0; i < powers.size(); ++i)
        powers[i] *= point[i];
    return {powers[0], powers[1], powers[2], powers[3], mass, 0};
  }
} // namespace DoGIP::internal

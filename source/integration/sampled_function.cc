#include "integration/sampled_function.h"

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <tuple>

namespace DoGIP::internal
{
  namespace
  {
    /** The search for several roots halves no interval shorter than this. Empirical. */
    constexpr double min_root_interval = 1e-5;

    /** The bounds of a function are widened by this many times its quadratic misfit. Empirical. */
    constexpr int bound_misfits = 3;

    /** The quadratic misfits taken off a slope: at a small feature, and for caution. Empirical. */
    constexpr int feature_misfits = 8, cautious_misfits = 2;

    /** Slopes up to this share of the range of the samples count as zero. Empirical. */
    constexpr double negligible_slope = 1e-6;

    /** A linear function has no reliable sign where its terms cancel to this share. */
    constexpr double on_plane_tolerance = 1e-12;

    /** In a balanced function, each sign has at least one in this many samples. Empirical. */
    constexpr int balance_divisor = 8;

    /** A Bernstein coefficient, and what follows from several, has up to this many times the noise
     * of a value. */
    constexpr int rounding_factor = 16;

    /** The multi-indices of degree 3 or 4, computed once. */
    const std::vector<MultiIndex> &
    lattice(const unsigned int dim, const unsigned int degree)
    {
      assert(dim >= 1 && dim <= 3 && (degree == 3 || degree == 4));
      static const std::array<std::vector<MultiIndex>, 6> all = {
        multi_indices(1, 3), multi_indices(1, 4), multi_indices(2, 3),
        multi_indices(2, 4), multi_indices(3, 3), multi_indices(3, 4)};
      return all[2 * (dim - 1) + degree - 3];
    }

    Barycentric
    coordinates(const MultiIndex &alpha)
    {
      const double step = 1. / total_degree(alpha);
      return {step * alpha[0], step * alpha[1], step * alpha[2], step * alpha[3]};
    }

    /** Finds the roots on a line, where @p at gives the function by the line's parameter. */
    template <typename Function>
    struct RootSearch
    {
      /** Append a root between a and b, if the values there differ in sign. */
      void
      bracket(const double a, const double b, const double at_a, const double at_b) const
      {
        if ((at_a < 0) == (at_b < 0))
          return;
        const std::optional<double> quick = find_simple_root({a, at_a}, {b, at_b});
        if (const double root = quick ? *quick : enclose_root({a, at_a}, {b, at_b});
            root > root_tolerance && root < 1 - root_tolerance)
          roots.push_back(root);
      }

      struct Sample
      {
        double place, value;
      };

      /**
       * Inverse quadratic interpolation, which finds a simple root of a smooth function with half
       * the values that it takes to enclose one. Nothing if the function does not behave like that.
       */
      std::optional<double>
      find_simple_root(const Sample &left, const Sample &right) const
      {
        constexpr unsigned int max_steps = 7;
        const auto             slope     = [](const Sample &p, const Sample &q) {
          return (q.place - p.place) / (q.value - p.value);
        };
        const bool is_left_nearer = std::abs(left.value) < std::abs(right.value);
        Sample     older = is_left_nearer ? right : left, last = is_left_nearer ? left : right;
        double     place = last.place - last.value * slope(older, last);
        for (unsigned int step = 0; step < max_steps && place > left.place && place < right.place;
             ++step)
          {
            const Sample next{place, at(place)};
            const double gain = std::abs(next.value / last.value);
            if (!(gain < 0.5))
              break;
            const double bend =
              (slope(last, next) - slope(older, last)) / (next.value - older.value);
            place -= next.value * (slope(last, next) - last.value * bend);
            // The next step would gain at least as much as this one, unless this was a lucky first.
            if (gain == 0 || (step > 0 && std::abs(place - next.place) * gain < root_tolerance))
              return std::clamp(place, left.place, right.place);
            older = std::exchange(last, next);
          }
        return std::nullopt;
      }

      /** Narrow an interval with a change of sign down to a point, whatever the function is like.
       */
      double
      enclose_root(const Sample &left, const Sample &right) const
      {
        // A multiple root or a jump takes as many halvings as a double has bits.
        std::uintmax_t max_steps = 300;
        const auto is_tight = [](const double a, const double b) { return b - a < root_tolerance; };
        const auto [a, b]   = boost::math::tools::toms748_solve(
            at, left.place, right.place, left.value, right.value, is_tight, max_steps);
        return (a + b) / 2;
      }

      /** Find all roots, by halving until the function is monotone or has one sign. */
      void
      isolate(const Simplex &interval, const double noise) const
      {
        const SampledFunction samples([&](const Barycentric &point) { return at(point[1]); },
                                      interval);
        if (samples.has_one_sign(noise))
          {
            // A root may lie just on the point where the interval was halved.
            if (const double start = interval.vertices[0][1];
                start > 0 && std::abs(samples.vertex_values[0]) <= noise)
              roots.push_back(start);
          }
        else if (samples.monotonicity(0, 1) > monotone_threshold ||
                 interval.fraction < min_root_interval)
          bracket(interval.vertices[0][1], interval.vertices[1][1], samples.vertex_values[0],
                  samples.vertex_values[1]);
        else
          {
            const auto halves = interval.bisect();
            isolate(halves.first, noise);
            isolate(halves.second, noise);
          }
      }

      const Function      &at;
      std::vector<double> &roots;
    };
  } // namespace

  SampledFunction::SampledFunction(const ScalarFunction &function, const Simplex &simplex)
    : dim(simplex.dim)
  {
    const std::vector<MultiIndex> &nodes = lattice(dim, degree);
    for (unsigned int a = 0; a < nodes.size(); ++a)
      values[a] = function(simplex.map(coordinates(nodes[a])));
    lowest  = *std::min_element(values.begin(), values.begin() + nodes.size());
    highest = *std::max_element(values.begin(), values.begin() + nodes.size());

    // The Bernstein coefficients of the quadratic interpolant enclose it.
    lower_bound = lowest;
    upper_bound = highest;
    for (unsigned int i = 0; i <= dim; ++i)
      {
        vertex_values[i] = values[vertex_node(dim, degree, i)];
        for (unsigned int j = 0; j <= i; ++j)
          {
            const double middle =
              values[position(dim, raised(raised({}, i, degree / 2), j, degree / 2))];
            bernstein[i][j] = bernstein[j][i] =
              2 * middle - (vertex_values[i] + vertex_values[j]) / 2;
            lower_bound = std::min(lower_bound, bernstein[i][j]);
            upper_bound = std::max(upper_bound, bernstein[i][j]);
          }
      }
    for (unsigned int a = 0; a < nodes.size(); ++a)
      {
        const Barycentric point  = coordinates(nodes[a]);
        double            linear = 0, quadratic = 0;
        for (unsigned int i = 0; i <= dim; ++i)
          {
            linear += point[i] * vertex_values[i];
            for (unsigned int j = 0; j <= dim; ++j)
              quadratic += point[i] * point[j] * bernstein[i][j];
          }
        linear_misfit    = std::max(linear_misfit, std::abs(values[a] - linear));
        quadratic_misfit = std::max(quadratic_misfit, std::abs(values[a] - quadratic));
      }
    // A cone, such as a distance function, can dip below its samples by several times the misfit.
    lower_bound -= bound_misfits * quadratic_misfit;
    upper_bound += bound_misfits * quadratic_misfit;
  }

  double
  SampledFunction::monotonicity(const unsigned int i,
                                const unsigned int j,
                                const bool         is_cautious) const
  {
    assert(i != j && i <= dim && j <= dim);
    const std::vector<MultiIndex> &starts = lattice(dim, degree - 1);
    const auto [least, most] =
      interval_of(starts.begin(), starts.end(), [&](const MultiIndex &beta) {
        return values[position(dim, raised(beta, j))] - values[position(dim, raised(beta, i))];
      });
    const double largest = std::max(most, -least);
    // A small feature, such as the tip of a cone, can turn the slope between the samples.
    const double hidden = (!is_balanced() ? feature_misfits :
                           is_cautious    ? cautious_misfits :
                                            0) *
                          quadratic_misfit;
    // Slopes that are all tiny are rounding errors of a direction along the interface.
    return largest <= negligible_slope * (highest - lowest) ?
             -1 :
             (std::max(least, -most) - hidden) / largest;
  }

  std::optional<Barycentric>
  SampledFunction::middle_of_layer(const double noise) const
  {
    if (quadratic_misfit > noise)
      return std::nullopt;
    Barycentric slopes{};
    double      curvature = 0, start = 0, start_slope = 0;
    for (unsigned int i = 1; i <= dim; ++i)
      for (unsigned int j = 0; j < i; ++j)
        if (const double own = bernstein[i][i] - 2 * bernstein[i][j] + bernstein[j][j];
            std::abs(own) > std::abs(curvature))
          {
            for (unsigned int v = 0; v <= dim; ++v)
              slopes[v] = bernstein[v][j] - bernstein[v][i];
            std::tie(curvature, start, start_slope) = std::tuple(own, bernstein[i][i], slopes[i]);
          }
    const auto [least, most] = std::minmax_element(slopes.begin(), slopes.begin() + dim + 1);
    if (!(*least < -negligible_slope * std::abs(curvature) &&
          *most > negligible_slope * std::abs(curvature)))
      return std::nullopt;
    // A layer's function is its value on the plane plus slope² / curvature.
    const double on_plane = start - start_slope * start_slope / curvature;
    for (unsigned int v = 0; v <= dim; ++v)
      for (unsigned int w = 0; w <= v; ++w)
        if (std::abs(bernstein[v][w] - on_plane - slopes[v] * slopes[w] / curvature) >
            rounding_factor * noise)
          return std::nullopt;
    return slopes;
  }

  std::vector<Barycentric>
  SampledFunction::points_without(const int sign, const double noise) const
  {
    std::vector<Barycentric> points;
    for (unsigned int a = 0; a < n_monomials(dim, degree); ++a)
      if (sign * values[a] <= noise)
        points.push_back(coordinates(lattice(dim, degree)[a]));
    return points;
  }

  bool
  SampledFunction::has_signs_of(const Barycentric &linear) const
  {
    for (unsigned int a = 0; a < n_monomials(dim, degree); ++a)
      {
        const Barycentric point = coordinates(lattice(dim, degree)[a]);
        double            value = 0, size = 0;
        for (unsigned int v = 0; v <= dim; ++v)
          {
            value += point[v] * linear[v];
            size += point[v] * std::abs(linear[v]);
          }
        if (std::abs(value) > on_plane_tolerance * size && (value < 0) != (values[a] < 0))
          return false;
      }
    return true;
  }

  bool
  SampledFunction::is_balanced() const
  {
    const std::ptrdiff_t n          = n_monomials(dim, degree),
                         n_negative = std::count_if(values.begin(), values.begin() + n,
                                                    [](const double value) { return value < 0; });
    return balance_divisor * std::min(n_negative, n - n_negative) >= n;
  }

  std::optional<std::array<double, 2>>
  append_roots(const ScalarFunction &function,
               const Barycentric    &from,
               const Barycentric    &to,
               const bool            is_monotone,
               const double          noise,
               std::vector<double>  &roots)
  {
    const auto at = [&](const double t) { return function(between(from, to, t)); };
    const RootSearch<decltype(at)> search{at, roots};
    if (!is_monotone)
      {
        search.isolate(Simplex(1), noise);
        return std::nullopt;
      }
    const std::array<double, 2> ends = {at(0), at(1)};
    search.bracket(0, 1, ends[0], ends[1]);
    return ends;
  }
} // namespace DoGIP::internal

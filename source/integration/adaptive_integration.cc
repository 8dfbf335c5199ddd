#include "integration/adaptive_integration.h"
#include "integration/curved_integration.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "integration/interpolation_rule.h"

namespace DoGIP::internal
{
  namespace
  {
    /** From this Patch::decay on, bisection is preferred to a higher degree. Empirical. */
    constexpr double slow_decay = 0.4;

    /** Below this relative error, a higher degree is tried despite slow decay. Empirical. */
    constexpr double small_patch_error = 1e-3;

    /** Above this degree, slow decay always ends the raising of the degree. Empirical. */
    constexpr int max_slow_degree = 5;

    /**
     * The next degree is predicted from a decay at least this fast, and rises by a bounded step.
     * Both are empirical.
     */
    constexpr double assumed_decay = 0.3, max_degree_step = 3.;

    /** The next cell starts a degree lower if that met the tolerance by this factor. Empirical. */
    constexpr int lower_degree_margin = 4;

    /** An error estimate is distrusted if a Gauss rule differs by this many times it. Empirical. */
    constexpr int max_rule_mismatch = 10;

    /** A floor on the integrand's scale, so that its reciprocal is finite. */
    constexpr double least_integrand_scale = 1e-300;

    /** What sampling showed of the integrand on a part of the cell. */
    struct Patch
    {
      bool
      operator<(const Patch &other) const
      {
        return error() < other.error();
      }

      double
      error() const
      {
        return mean_error * part.fraction;
      }

      Simplex      part;
      unsigned int degree;
      double       mean_error = 0;
      /** The ratio of the sizes of the interpolant's parts of successive degrees. */
      double decay = 0;
      /** The error that the next lower degree would have. */
      double     previous_error = 0;
      bool       is_constant    = true;
      Components first_value{};
      /** The mean of the first component. */
      double mean = 0;
    };

    /** Integrates a field from its values alone. See integrate_adaptively(). */
    class AdaptiveIntegration
    {
    public:
      AdaptiveIntegration(const Field     &field,
                          MomentCollector &collector,
                          const Jacobians  jacobians = Jacobians::exact)
        : field(field)
        , collector(collector)
        , jacobians(jacobians)
      {}

      /** Integrate over one part, starting from the degree that sufficed on the previous cell. */
      void
      run(const Simplex &part)
      {
        if (collector.cell.is_curved() && part.is_whole() && integrate_if_smooth(part))
          return;

        const Patch patch = examine(
          part, std::max(collector.workspace.suggested_degree, InterpolationRule::min_degree));
        if (!is_resolved(patch))
          {
            collector.workspace.suggested_degree = 0;
            collector.found.is_rough             = true;
            subdivide({patch}, collector.settings.max_evaluations);
            return;
          }

        collector.workspace.suggested_degree =
          patch.degree -
          (patch.previous_error < collector.allowed_error() / lower_degree_margin ? 1 : 0);
        if (!part.is_whole() || patch.is_constant || collector.request.wants_rule)
          {
            add(patch);
            return;
          }
        collector.found.error += patch.error();
        for (unsigned int c = 0; c < collector.n_functions; ++c)
          collector.add_moments(c, moments[c].data());
      }

      /** Integrate over pieces on which the field is already known to be rough. */
      void
      run(const std::vector<Simplex> &pieces, const std::size_t max_evaluations)
      {
        collector.found.is_rough = true;
        std::vector<Patch> patches;
        patches.reserve(pieces.size());
        for (const Simplex &piece : pieces)
          patches.push_back(examine(piece, InterpolationRule::min_degree + 1));
        subdivide(std::move(patches), max_evaluations);
      }

    private:
      static constexpr unsigned int max_points = n_monomials(3, InterpolationRule::max_degree);

      bool
      is_resolved(const Patch &patch) const
      {
        return patch.mean_error <= collector.allowed_error();
      }

      /** On a curved cell, look at the field alone. If it is smooth, Gauss rules do the rest. */
      bool
      integrate_if_smooth(const Simplex &cell)
      {
        if (field.is_cellwise_constant)
          return integrate_on_curved_cell(field, 0, collector);
        const Patch patch = AdaptiveIntegration(field, collector, Jacobians::straight)
                              .examine(cell, InterpolationRule::min_degree);
        return is_resolved(patch) &&
               integrate_on_curved_cell(field, patch.is_constant ? 0 : patch.degree, collector);
      }

      /** Interpolate on a part with one degree. Unless it is constant, this fills `moments`. */
      Patch
      interpolate(const Simplex &part, const unsigned int degree)
      {
        const InterpolationRule &rule =
          InterpolationRule::get(part.dim, degree, collector.settings.degree);
        const unsigned int n_points = rule.points.size(), n_functions = collector.n_functions;
        Patch              patch{part, degree};
        assert(n_points <= max_points && rule.result_size() <= moments[0].size());
        std::array<double, 6 * max_points> samples;
        collector.sample_all(field, rule.points, part, jacobians, samples.data(), max_points);
        std::array<double *, 6> values{};
        for (unsigned int c = 0; c < n_functions; ++c)
          {
            values[c]            = &samples[c * max_points];
            patch.first_value[c] = values[c][0];
            patch.is_constant =
              patch.is_constant && std::equal(values[c] + 1, values[c] + n_points, values[c]);
          }
        patch.mean = patch.first_value[0];
        if (patch.is_constant)
          return patch;

        // Scaling keeps the squares in the tail's norms from overflowing or vanishing.
        const double scale         = std::max(collector.scale(), least_integrand_scale),
                     inverse_scale = 1 / scale;
        InterpolationRule::Tail tail{};
        for (unsigned int c = 0; c < n_functions; ++c)
          {
            for (unsigned int q = 0; q < n_points; ++q)
              values[c][q] *= inverse_scale;
            const InterpolationRule::Tail part_tail = rule.apply(values[c], moments[c].data());
            for (unsigned int a = 0; a < rule.result_size(); ++a)
              moments[c][a] *= scale;
            for (unsigned int i = 0; i < tail.size(); ++i)
              tail[i] = std::max(tail[i], part_tail[i]);
          }
        patch.mean = rule.mean(moments[0].data());
        estimate_error(tail, scale, patch);
        return patch;
      }

      /**
       * Estimate the error as the size of the first degree that the interpolant lacks. The decay is
       * measured over both one and two degrees, since symmetry may cancel a single one.
       */
      static void
      estimate_error(const InterpolationRule::Tail &tail, const double scale, Patch &patch)
      {
        constexpr double rounding = 1e-15;
        patch.previous_error      = scale * tail[0];
        if (tail[0] < rounding)
          {
            patch.mean_error = scale * tail[0];
            return;
          }
        const double one_step  = tail[0] / std::max(tail[1], rounding),
                     two_steps = std::sqrt(tail[0] / std::max(tail[2], rounding));
        patch.decay            = std::min(std::max(one_step, two_steps), 1.);
        patch.mean_error       = scale * patch.decay * std::max(tail[0], patch.decay * tail[1]);
      }

      /** Interpolate on a part, and raise the degree while that promises to reach the tolerance. */
      Patch
      examine(const Simplex &part, const unsigned int degree)
      {
        Patch patch = interpolate(part, degree);
        // At the lowest degree a slow decay may be chance, such as a critical point in the cell.
        while (
          !is_resolved(patch) && patch.degree < InterpolationRule::max_degree &&
          (patch.decay < slow_decay || patch.mean_error < small_patch_error * collector.scale()))
          {
            const double steps = std::log(collector.allowed_error() / patch.mean_error) /
                                 std::log(std::min(patch.decay, assumed_decay));
            if (patch.degree > max_slow_degree && patch.decay >= slow_decay)
              break;
            patch =
              interpolate(part, std::min<unsigned int>(
                                  patch.degree + std::clamp(std::ceil(steps), 1., max_degree_step),
                                  InterpolationRule::max_degree));
          }
        return patch;
      }

      /** Bisect the patch with the largest error until the sum is small or the work is spent. */
      void
      subdivide(std::vector<Patch> heap, const std::size_t max_evaluations)
      {
        double     total_error = 0, magnitude = 0, fraction = 0;
        const auto count = [&](const Patch &patch, const double sign) {
          total_error += sign * patch.error();
          magnitude += sign * patch.part.fraction * std::abs(patch.mean);
          fraction += sign * patch.part.fraction;
        };
        for (const Patch &patch : heap)
          count(patch, 1);
        std::make_heap(heap.begin(), heap.end());
        // Where the integrand is a narrow peak, the error must be small against its integral.
        const auto allowed_error = [&] {
          return fraction * collector.tolerance * collector.size_for_mean(magnitude / fraction);
        };
        while (total_error > allowed_error())
          {
            if (collector.n_evaluations >= max_evaluations)
              {
                collector.found.is_exhausted = true;
                break;
              }
            std::pop_heap(heap.begin(), heap.end());
            const Patch worst = heap.back();
            heap.pop_back();
            count(worst, -1);
            const auto halves = worst.part.bisect();
            for (const Simplex &half : {halves.first, halves.second})
              {
                heap.push_back(examine(half, worst.decay < slow_decay ?
                                               worst.degree :
                                               InterpolationRule::min_degree + 1));
                count(heap.back(), 1);
                std::push_heap(heap.begin(), heap.end());
              }
          }
        for (const Patch &patch : heap)
          add(patch);
      }

      /**
       * Hand a finished patch to the collector. This takes a Gauss rule, not the interpolant: its
       * weights are positive, so that even a jump leaves the operator definite.
       */
      void
      add(const Patch &patch)
      {
        double mean = patch.mean;
        if (patch.is_constant)
          collector.add_simplex(patch.part, patch.first_value);
        else
          mean = collector.add_gauss_rule(field, patch.part, patch.degree);
        // The rule's points may meet what those of the interpolation have missed.
        const double mismatch = std::abs(mean - patch.mean);
        collector.found.error += patch.part.fraction * std::max(patch.mean_error, mismatch);
        if (mismatch > max_rule_mismatch * std::max(patch.mean_error, collector.allowed_error()))
          collector.found.is_exhausted = true;
      }

      const Field     &field;
      MomentCollector &collector;
      const Jacobians  jacobians;
      /** For each component, the result of the last InterpolationRule::apply(). */
      std::array<std::array<double, n_monomials(3, 12) + max_points + 8>, 6> moments;
    };
  } // namespace

  // By default a field is known by its values only.
  void
  Field::integrate(MomentCollector &collector, const Simplex &part) const
  {
    if (is_cellwise_constant && !collector.cell.is_curved())
      collector.add_simplex(part, collector.sample(*this, part.map(centroid(part.dim))));
    else if (rule_degree > 0)
      collector.add_gauss_rule(*this, part,
                               rule_degree - std::min(rule_degree, collector.settings.degree));
    else
      AdaptiveIntegration(*this, collector).run(part);
  }

  void
  integrate_adaptively(const Field                &field,
                       const std::vector<Simplex> &pieces,
                       const std::size_t           max_evaluations,
                       MomentCollector            &collector)
  {
    AdaptiveIntegration(field, collector).run(pieces, max_evaluations);
  }
} // namespace DoGIP::internal

#include "integration/cut_integration.h"

#include <deque>

#include "integration/column_integration.h"
#include "integration/flat_interfaces.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A patch is not halved once its share of the cell is this times the tolerance. Empirical. */
    constexpr double negligible_patch_share = 1e-3;

    /** A patch that the interface only touches is halved down to a quarter of the part. */
    constexpr int touched_patch_divisor = 4;

    /**
     * The numbers of attempts after which a kink is left to the columns: if the slope along some
     * edge keeps its sign, and in any case. Both are empirical.
     */
    constexpr int kink_attempts = 30, max_kink_attempts = 300;

    /** A monotonicity less than this below zero is taken for a slope that vanishes. Empirical. */
    constexpr double level_slope_slack = 1e-9;

    /** The relative error that is reported for a patch that may hide a thin wedge. Empirical. */
    constexpr double doubtful_patch_error = 1e-4;

    /** Once a cell has had this many times the work that it is allowed, its remaining patches are
     * given up. */
    constexpr double max_share_of_work = 3;

    /** Split a simplex at the zeros of a linear function, and call visit(piece, is negative). */
    template <typename Visitor>
    void
    clip(const Simplex &patch, const Barycentric &values, const double noise, const Visitor &visit)
    {
      for (unsigned int i = 0; i <= patch.dim; ++i)
        for (unsigned int j = 0; j <= patch.dim; ++j)
          if (values[i] < -noise && values[j] > noise)
            {
              const auto  parts = patch.split(i, j, values[i] / (values[i] - values[j]));
              Barycentric first = values, second = values;
              first[j] = second[i] = 0;
              clip(parts.first, first, noise, visit);
              clip(parts.second, second, noise, visit);
              return;
            }
      visit(patch, values[0] + values[1] + values[2] + values[3] < 0);
    }

    /**
     * Integrates across an interface. It halves a part of a cell until each patch is uncut, is cut
     * by a plane and can be clipped, or is simple enough for ColumnIntegration.
     */
    class CutIntegration
    {
    public:
      CutIntegration(const ScalarFunction               &level_set,
                     const std::array<const Field *, 2> &sides,
                     MomentCollector                    &collector)
        : level_set(level_set)
        , sides(sides)
        , collector(collector)
      {}

      void
      run(const Simplex &part)
      {
        // Breadth first, so that the work is spread evenly if it runs out.
        patches                              = {part};
        const std::size_t evaluations_before = collector.n_evaluations;
        for (std::size_t n_seen = 0; !patches.empty(); ++n_seen, patches.pop_front())
          {
            const Simplex         patch = patches.front();
            const SampledFunction samples(level_set, patch);
            if (n_seen == 0)
              noise = rounding_margin * collector.cell.resolution() *
                      (samples.highest - samples.lowest) / std::pow(part.fraction, 1. / part.dim);
            const bool may_halve =
              collector.n_divisions < collector.settings.max_evaluations / evaluations_per_piece &&
              ColumnIntegration::share_of_work(collector) < max_share_of_work &&
              patch.fraction > negligible_patch_share * collector.tolerance;
            // The search for a small inclusion does not count as an attempt to resolve it.
            n_attempts += n_attempts > 0 || samples.is_balanced() ? 1 : 0;
            if (!try_to_integrate(patch, samples, may_halve,
                                  patch.fraction <= part.fraction / touched_patch_divisor))
              {
                ++collector.n_divisions;
                const auto halves = patch.bisect();
                patches.insert(patches.end(), {halves.first, halves.second});
              }
          }

        // The uncut patches have waited until now: if all lie on one side, the part is integrated
        // in one piece instead.
        for (unsigned int side = 0; side < 2 && columns; ++side)
          is_side_present[side] = is_side_present[side] || columns->is_side_present[side];
        const bool is_cut = is_side_present[0] && is_side_present[1];
        if (is_cut)
          collector.found.is_cut = true;
        // The columns have a bound on their work of their own, and must not use up that of these
        // patches.
        collector.n_evaluations = std::min(collector.n_evaluations, evaluations_before + 1);
        for (const auto &[patch, side] : uncut)
          if (is_cut || columns)
            sides[side]->integrate(collector, patch);
        if (!is_cut && !columns)
          sides[is_side_present[0] ? 0 : 1]->integrate(collector, part);
        if (undecided_fraction > 0)
          {
            // The side that was not seen may be far larger than the other.
            const Cell &cell = collector.cell;
            for (const Field *side : sides)
              collector.allow_for(side->value(cell, cell.position(part.map(centroid(part.dim)))));
            collector.found.error += undecided_fraction * collector.scale();
            collector.found.is_exhausted = true;
          }
      }

    private:
      /**
       * Deal with a patch by the cheapest method that applies.
       *
       * @param may_halve Whether the bounds on work and size allow another division.
       * @param is_small Whether a patch that the interface touches has been halved enough.
       * @return False if the caller must halve the patch instead.
       */
      bool
      try_to_integrate(const Simplex         &patch,
                       const SampledFunction &samples,
                       const bool             may_halve,
                       const bool             is_small)
      {
        const bool changes_sign = samples.changes_sign(noise);
        if (const bool is_uncut = samples.has_one_sign(noise);
            is_uncut || (!changes_sign && !may_halve))
          {
            undecided_fraction += is_uncut ? 0 : patch.fraction;
            add_uncut(patch, samples.is_negative());
            return true;
          }
        if (const bool is_linear = samples.linear_misfit <= noise;
            is_linear || ColumnIntegration::share_of_work(collector) >= max_share_of_work)
          {
            undecided_fraction += is_linear ? 0 : patch.fraction;
            clip(patch, samples.vertex_values, noise,
                 [&](const Simplex &piece, const bool is_inside) { add_uncut(piece, is_inside); });
            return true;
          }

        // A patch that the interface touches is halved twice, in search of other features.
        const auto direction =
          ColumnIntegration::best_direction(patch.dim, {samples}, patch.dim < 3);
        if (const int sign = sign_if_touching(level_set, patch, samples, noise); sign != 0)
          {
            if (may_halve && !is_small && !direction.is_monotone)
              return false;
            add_uncut(patch, sign < 0);
            return true;
          }
        // Halving would find the two walls of a thin layer only once the patches are as thin. Cut
        // in its middle, each piece has one.
        std::optional<Barycentric> plane =
          may_halve ? samples.middle_of_layer(noise) : std::nullopt;
        if (may_halve && !plane)
          plane = find_plane(level_set, patch, samples, noise);
        if (plane)
          {
            // The pieces touch the interface, and are searched for other features like any such
            // patch.
            ++collector.n_divisions;
            clip(patch, *plane, 0,
                 [&](const Simplex &piece, bool /*is_inside*/) { patches.push_back(piece); });
            return true;
          }
        // No halving makes a kink smooth, but columns cope with it. Halving goes on around a small
        // feature, such as the tip of a cone, and for a while where no direction is monotone.
        const bool is_kink =
          patch.dim == 3 && samples.is_rough() && samples.is_balanced() &&
          n_attempts > kink_attempts &&
          (direction.quality > -level_slope_slack || n_attempts > max_kink_attempts);
        const bool is_doubtful =
          samples.is_rough() &&
          samples.monotonicity(direction.from, direction.to) <= monotone_threshold;
        if (may_halve &&
            ((!direction.is_monotone && !is_kink) || (is_doubtful && n_attempts < kink_attempts)))
          return false;
        if (!integrate_by_columns(patch, samples, direction, may_halve))
          return false;
        if (is_doubtful)
          {
            // The samples may have missed a thin wedge, which the rules' own estimates cannot show.
            collector.found.error += doubtful_patch_error * patch.fraction * collector.scale();
            collector.found.is_exhausted = true;
          }
        return true;
      }

      /**
       * Integrate a patch by columns, which must also be split at the sides' own interfaces.
       *
       * @return False if the patch must be halved first, for a small inner feature or a peak.
       */
      bool
      integrate_by_columns(const Simplex                      &patch,
                           const SampledFunction              &samples,
                           const ColumnIntegration::Direction &direction,
                           const bool                          may_halve)
      {
        const Cell                   &cell = collector.cell;
        std::vector<Field::Interface> candidates;
        for (const Field *side : sides)
          side->find_interfaces(cell, patch, candidates);
        std::vector<ScalarFunction>  inner;
        std::vector<SampledFunction> all_samples = {samples};
        for (const Field::Interface &candidate : candidates)
          {
            const auto            function = on_reference_cell(*candidate.level_set, cell);
            const SampledFunction own(function, patch);
            // In the units of the outer level set, its noise serves for all.
            const double unit = (own.highest - own.lowest) / (samples.highest - samples.lowest);
            if (own.has_one_sign(noise * unit))
              continue;
            if (may_halve && !own.is_balanced() &&
                !ColumnIntegration::best_direction(patch.dim, {own}, true).is_monotone)
              return false;
            inner.emplace_back(
              [function, unit, &work = collector.column_work](const Barycentric &point) {
                return ++work, function(point) / unit;
              });
            all_samples.push_back(own);
          }

        for (const Field *side : sides)
          if (side->around(cell, cell.position(patch.map(centroid(patch.dim))))
                .may_hide_peak(cell, patch))
            {
              if (may_halve)
                return false;
              collector.found.is_unresolved = true;
            }

        if (!columns)
          columns.emplace(level_set, noise, sides, collector);
        const auto common = ColumnIntegration::best_direction(patch.dim, all_samples, true);
        columns->integrate(patch, !inner.empty() && common.is_monotone ? common : direction, inner,
                           common.is_monotone);
        return true;
      }

      /** Note a patch that lies on one side, for run() to integrate at its end. */
      void
      add_uncut(const Simplex &patch, const bool is_inside)
      {
        uncut.emplace_back(patch, is_inside ? 0 : 1);
        is_side_present[uncut.back().second] = true;
      }

      const ScalarFunction              &level_set;
      const std::array<const Field *, 2> sides;
      MomentCollector                   &collector;
      std::deque<Simplex>                patches;
      /** The size of the level set's rounding errors. */
      double noise = 0;
      /** The number of patches seen since the first one in which both sides had a fair share. */
      std::size_t n_attempts = 0;
      /** The part of the cell that may hide an interface, but had to be taken for uncut. */
      double                                        undecided_fraction = 0;
      std::optional<ColumnIntegration>              columns;
      std::vector<std::pair<Simplex, unsigned int>> uncut;
      std::array<bool, 2>                           is_side_present = {false, false};
    };

  } // namespace

  void
  integrate_across(const ScalarFunction               &level_set,
                   const std::array<const Field *, 2> &sides,
                   const Simplex                      &part,
                   MomentCollector                    &collector)
  {
    CutIntegration(level_set, sides, collector).run(part);
  }
} // namespace DoGIP::internal

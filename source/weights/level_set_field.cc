#include "weights/level_set_field.h"

#include <cmath>
#include <deque>

#include "base/error.h"
#include "weights/column_integration.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Divides a part of a cell into patches that are uncut, cut by a plane, or ready for columns.
     */
    class CutIntegration
    {
    public:
      CutIntegration(const ScalarFunction               &level_set,
                     const std::array<const Field *, 2> &sides,
                     Integrator                         &integrator)
        : level_set(level_set)
        , sides(sides)
        , integrator(integrator)
      {}

      void
      run(const Simplex &part)
      {
        // Breadth first, so that the work is spread evenly if it runs out.
        std::deque<Simplex> patches = {part};
        for (std::size_t n_seen = 0; !patches.empty(); ++n_seen, patches.pop_front())
          {
            const Simplex         patch = patches.front();
            const SampledFunction samples(level_set, patch);
            if (n_seen == 0)
              noise = 16 * integrator.cell().resolution() * (samples.highest - samples.lowest) /
                      std::pow(part.fraction, 1. / part.dim);
            const bool may_halve = n_seen + patches.size() < integrator.max_evaluations / 10 &&
                                   patch.fraction > 1e-3 * integrator.tolerance();
            // The search for a small inclusion does not count as an attempt to resolve it.
            n_attempts += n_attempts > 0 || samples.is_balanced() ? 1 : 0;
            if (!try_to_integrate(patch, samples, may_halve))
              {
                const auto halves = patch.bisect();
                patches.insert(patches.end(), {halves.first, halves.second});
              }
          }

        for (unsigned int side = 0; side < 2 && columns; ++side)
          is_side_present[side] = is_side_present[side] || columns->is_side_present[side];
        const bool is_cut = is_side_present[0] && is_side_present[1];
        if (is_cut)
          integrator.mark_as_cut();
        for (const auto &[patch, side] : uncut)
          if (is_cut || columns)
            sides[side]->integrate(integrator, patch);
        if (!is_cut && !columns)
          sides[is_side_present[0] ? 0 : 1]->integrate(integrator, part);
        if (undecided_fraction > 0)
          {
            integrator.add_error(undecided_fraction * integrator.scale());
            integrator.mark_work_exhausted();
          }
      }

    private:
      bool
      try_to_integrate(const Simplex &patch, const SampledFunction &samples, const bool may_halve)
      {
        const bool changes_sign = samples.changes_sign(noise);
        if (const bool is_uncut = samples.has_one_sign(noise);
            is_uncut || (!changes_sign && !may_halve))
          {
            undecided_fraction += is_uncut ? 0 : patch.fraction;
            add_uncut(patch, samples.is_negative());
            return true;
          }
        if (samples.linear_misfit <= noise)
          {
            clip(patch, samples.vertex_values);
            return true;
          }

        const auto direction =
          ColumnIntegration::best_direction(patch.dim, {samples}, patch.dim < 3);
        if (!changes_sign && direction.is_monotone && is_zero_on_a_face(patch, samples))
          {
            add_uncut(patch, samples.is_negative());
            return true;
          }
        // No halving makes a kink smooth, but columns cope with it. Halving goes on around a small
        // feature, such as the tip of a cone, and for a while where no direction is monotone.
        const bool is_kink = patch.dim == 3 && samples.is_rough() && samples.is_balanced() &&
                             n_attempts > 30 && (direction.quality > -1e-9 || n_attempts > 300);
        const bool is_doubtful =
          samples.is_rough() && samples.monotonicity(direction.from, direction.to) <= 0.3;
        if (may_halve && ((!direction.is_monotone && !is_kink) || (is_doubtful && n_attempts < 30)))
          return false;
        if (!columns)
          columns.emplace(level_set, noise, sides, integrator);
        columns->integrate(patch, direction);
        if (is_doubtful)
          {
            // The samples may have missed a thin wedge, which the rules' own estimates cannot show.
            integrator.add_error(1e-4 * patch.fraction * integrator.scale());
            integrator.mark_work_exhausted();
          }
        return true;
      }

      /** The mark of a mesh that follows the interface. */
      bool
      is_zero_on_a_face(const Simplex &patch, const SampledFunction &samples) const
      {
        Barycentric  centre{};
        unsigned int n_zeros = 0;
        for (unsigned int v = 0; v <= patch.dim; ++v)
          if (std::abs(samples.vertex_values[v]) <= noise)
            {
              centre[v] = 1. / patch.dim;
              ++n_zeros;
            }
        return n_zeros == patch.dim && std::abs(level_set(patch.map(centre))) <= noise;
      }

      /** Split at the zeros of a linear function until no edge crosses it. */
      void
      clip(const Simplex &patch, const Barycentric &values)
      {
        for (unsigned int i = 0; i <= patch.dim; ++i)
          for (unsigned int j = 0; j <= patch.dim; ++j)
            if (values[i] < -noise && values[j] > noise)
              {
                const auto  parts = patch.split(i, j, values[i] / (values[i] - values[j]));
                Barycentric first = values, second = values;
                first[j] = second[i] = 0;
                clip(parts.first, first);
                clip(parts.second, second);
                return;
              }
        add_uncut(patch, values[0] + values[1] + values[2] + values[3] < 0);
      }

      void
      add_uncut(const Simplex &patch, const bool is_inside)
      {
        uncut.emplace_back(patch, is_inside ? 0 : 1);
        is_side_present[uncut.back().second] = true;
      }

      const ScalarFunction              &level_set;
      const std::array<const Field *, 2> sides;
      Integrator                        &integrator;
      /** The size of the level set's rounding errors. */
      double noise = 0;
      /** The patches since the first one that both sides filled to a fair share. */
      std::size_t n_attempts = 0;
      /** The part of the cell that may hide an interface, but had to be taken for uncut. */
      double                                        undecided_fraction = 0;
      std::optional<ColumnIntegration>              columns;
      std::vector<std::pair<Simplex, unsigned int>> uncut;
      std::array<bool, 2>                           is_side_present = {false, false};
    };

    class LevelSetField : public Field
    {
    public:
      LevelSetField(FieldPointer level_set, FieldPointer inside, FieldPointer outside)
        : level_set(std::move(level_set))
        , inside(std::move(inside))
        , outside(std::move(outside))
      {}

      bool
      is_tensor() const override
      {
        return inside->is_tensor() || outside->is_tensor();
      }

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return (level(cell, point) < 0 ? inside : outside)->value(cell, point);
      }

      void
      integrate(Integrator &integrator, const Simplex &part) const override
      {
        const Cell &cell     = integrator.cell();
        const auto  function = [&](const Barycentric &point) {
          return level(cell, cell.position(point));
        };

        // Most cells are far from the interface, as a few values show.
        double lowest = function(part.map(centroid(part.dim))), highest = lowest;
        for (unsigned int v = 0; v <= part.dim; ++v)
          {
            const double vertex_value = function(part.vertices[v]);
            lowest                    = std::min(lowest, vertex_value);
            highest                   = std::max(highest, vertex_value);
          }
        if (std::max(lowest, -highest) > 3 * (highest - lowest))
          (highest < 0 ? inside : outside)->integrate(integrator, part);
        else
          CutIntegration(function, {&inside->on_cell(cell), &outside->on_cell(cell)}, integrator)
            .run(part);
      }

    private:
      double
      level(const Cell &cell, const Position &point) const
      {
        const double result = level_set->value(cell, point).components[0];
        if (!std::isfinite(result))
          fail("The level set is not a finite number at ", to_string(point, cell.space_dim),
               ": its value there is ", result, '.');
        return result;
      }

      const FieldPointer level_set, inside, outside;
    };
  } // namespace

  FieldPointer
  make_level_set_field(FieldPointer level_set, FieldPointer inside, FieldPointer outside)
  {
    return std::make_shared<LevelSetField>(std::move(level_set), std::move(inside),
                                           std::move(outside));
  }
} // namespace DoGIP::internal

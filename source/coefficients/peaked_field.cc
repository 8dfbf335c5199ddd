#include "coefficients/peaked_field.h"

#include <deque>

#include "integration/adaptive_integration.h"
#include "integration/sampled_function.h"

namespace DoGIP::internal
{
  namespace
  {
    /** One part may use the remaining spare evaluations divided by this. Empirical. */
    constexpr int spare_work_divisor = 8;

    /**
     * exp(g) is negligible where g < -exponent_range. Where g varies by less than exponent_range,
     * ordinary samples are trusted to see the peak.
     */
    constexpr double exponent_range = 40;

    /** Bisects a cell until no piece can hide a peak, and then integrates adaptively. */
    class PeakedField : public Field
    {
    public:
      PeakedField(FieldPointer field, std::vector<FieldPointer> exponents)
        : Field(field->is_tensor)
        , field(std::move(field))
        , exponents(std::move(exponents))
      {}

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return field->value(cell, point);
      }

      void
      integrate(MomentCollector &collector, const Simplex &part) const override
      {
        // Bisect breadth first, so that the small pieces at the peaks are found last. The list is
        // then reversed: they are sampled first, and set the scale of errors.
        std::vector<Simplex> pieces;
        std::deque<Simplex>  open = {part};
        for (; !open.empty() && pieces.size() + open.size() <
                                  collector.settings.max_evaluations / evaluations_per_piece;
             open.pop_front())
          if (may_hide_peak(collector.cell, open.front()))
            {
              const auto halves = open.front().bisect();
              open.insert(open.end(), {halves.first, halves.second});
            }
          else
            pieces.push_back(open.front());
        if (open.empty() && pieces.size() == 1)
          {
            field->integrate(collector, part);
            return;
          }
        if (!open.empty())
          collector.found.is_unresolved = true;
        pieces.insert(pieces.end(), open.begin(), open.end());
        std::reverse(pieces.begin(), pieces.end());

        // Work beyond the part's own allowance is charged to the reserve that all cells share.
        const std::size_t before = collector.n_evaluations,
                          own    = before + collector.settings.max_evaluations;
        integrate_adaptively(
          *field, pieces,
          own + (open.empty() ? collector.workspace.spare_evaluations / spare_work_divisor : 0),
          collector);
        collector.workspace.spare_evaluations -= std::min(
          collector.workspace.spare_evaluations, std::max(collector.n_evaluations, own) - own);
      }

      bool
      may_hide_peak(const Cell &cell, const Simplex &piece) const override
      {
        return std::any_of(exponents.begin(), exponents.end(), [&](const FieldPointer &exponent) {
          Interval   seen;
          const auto height = [&](const Barycentric &point) {
            const double value =
              exponent->value(cell, cell.position(point)).components[0] + exponent_range;
            seen.include(value);
            return value;
          };
          // A few values rule out most pieces, before the full lattice is sampled.
          if (evident_sign(height, piece) < 0 || !std::isfinite(seen.length()) ||
              seen.length() < exponent_range / 4)
            return false;
          const SampledFunction samples(height, piece);
          return samples.upper_bound > 0 && samples.upper_bound - samples.lowest > exponent_range;
        });
      }

      FieldPointer
      with_pieces(PieceMap &map) const override
      {
        return PieceMap([hints = exponents](const FieldPointer &piece) {
          return piece->constant_value() ? piece : make_peaked_field(piece, hints);
        })(map(field));
      }

    private:
      const FieldPointer              field;
      const std::vector<FieldPointer> exponents;
    };
  } // namespace

  FieldPointer
  make_peaked_field(FieldPointer field, std::vector<FieldPointer> exponents)
  {
    return std::make_shared<PeakedField>(std::move(field), std::move(exponents));
  }
} // namespace DoGIP::internal

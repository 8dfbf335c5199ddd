#include "coefficients/level_set_field.h"

#include "integration/cut_integration.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Two fields, separated by the zeros of a level set. Either may have interfaces itself. */
    class LevelSetField : public Field
    {
    public:
      LevelSetField(FieldPointer level_set, FieldPointer inside, FieldPointer outside)
        : Field(inside->is_tensor || outside->is_tensor)
        , level_set(std::move(level_set))
        , inside(std::move(inside))
        , outside(std::move(outside))

      {}

      const Field &
      around(const Cell &cell, const Position &point) const override
      {
        const bool is_inside = inside == outside || level_at(*level_set, cell, point) < 0;
        return (is_inside ? inside : outside)->around(cell, point);
      }

      void
      find_interfaces(const Cell             &cell,
                      const Simplex          &part,
                      std::vector<Interface> &found) const override
      {
        if (std::any_of(found.begin(), found.end(),
                        [&](const Interface &other) { return other.field == this; }))
          return;
        const int sign = evident_sign(on_reference_cell(*level_set, cell), part);
        if (sign == 0)
          found.push_back({this, level_set.get()});
        if (sign <= 0)
          inside->find_interfaces(cell, part, found);
        if (sign >= 0)
          outside->find_interfaces(cell, part, found);
      }

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return around(cell, point).value(cell, point);
      }

      void
      integrate(MomentCollector &collector, const Simplex &part) const override
      {
        const Cell &cell     = collector.cell;
        const auto  function = on_reference_cell(*level_set, cell);
        // Most cells are far from the interface, as a few values show.
        if (const int sign = evident_sign(function, part); sign != 0)
          (sign < 0 ? inside : outside)->integrate(collector, part);
        else
          integrate_across(function, {&inside->on_cell(cell), &outside->on_cell(cell)}, part,
                           collector);
      }

      FieldPointer
      with_pieces(PieceMap &map) const override
      {
        // If the field on one side is split by the same level set again, only its part on that
        // side can occur.
        const auto on_side = [&](const FieldPointer &field,
                                 const FieldPointer LevelSetField::*const side) {
          const auto *const cut = dynamic_cast<const LevelSetField *>(field.get());
          return cut != nullptr && cut->level_set == level_set ? cut->*side : field;
        };
        return make_level_set_field(level_set, on_side(map(inside), &LevelSetField::inside),
                                    on_side(map(outside), &LevelSetField::outside));
      }

    private:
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

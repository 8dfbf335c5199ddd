#ifndef dogip_internal_problems_superposition_h
#define dogip_internal_problems_superposition_h

#include "coefficients/basic_fields.h"
#include "coefficients/dependent_fields.h"
#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /**
   * A vector that is linear in some fields, such as the integrals of a source. Pieces that depend
   * on neither t nor u are computed once. So is a piece that is uniform in space, whose vector is
   * then scaled. Only the rest is computed each time.
   */
  class Superposition
  {
  public:
    using Vector = DistributedVector<double>;

    /** Collective. Computes the vector for the fields with their pieces replaced by a map. */
    using Computation = std::function<Vector(PieceMap)>;

    /** Collective. */
    Superposition(const Dependence &dependence, Computation computation)
      : pieces(dependence.pieces)
      , compute(std::move(computation))
      , constant_part(compute(PieceMap([varying = pieces](const FieldPointer &piece) {
        return std::count(varying.begin(), varying.end(), piece) > 0 ? make_constant_field(0) :
                                                                       piece;
      })))
    {}

    /** Collective. The vector if @p evaluate gives each dependent piece its values. */
    Vector
    at(const PieceMap::Rule &evaluate)
    {
      Vector       sum = constant_part;
      Replacements others;
      for (const FieldPointer &piece : pieces)
        {
          const FieldPointer         field = evaluate(piece);
          const std::optional<Value> value = field->constant_value();
          if (!value || value->is_tensor || !std::isfinite(value->components[0]))
            others[piece] = field;
          else if (value->components[0] != 0)
            {
              if (units.count(piece) == 0)
                units[piece] = compute_only({{piece, make_constant_field(1)}});
              sum.add(value->components[0], units[piece]);
            }
        }
      if (!others.empty())
        sum += compute_only(others);
      return sum;
    }

  private:
    using Replacements = std::map<FieldPointer, FieldPointer>;

    /** The vector with some pieces replaced, and all others zero. */
    Vector
    compute_only(const Replacements &replacements) const
    {
      return compute(PieceMap([replacements](const FieldPointer &piece) {
        return replacements.count(piece) > 0 ? replacements.at(piece) : make_constant_field(0);
      }));
    }

    const std::vector<FieldPointer> pieces;
    const Computation               compute;
    const Vector                    constant_part;
    /** The vector for each uniform piece with the value 1. */
    std::map<FieldPointer, Vector> units;
  };
} // namespace DoGIP::internal

#endif

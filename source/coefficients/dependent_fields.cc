#include "coefficients/dependent_fields.h"

#include <algorithm>

#include "base/error.h"
#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A field that must be replaced before it has values. */
    class DependentField : public Field
    {
    public:
      using Field::Field;

      Value
      value(const Cell & /*cell*/, const Position & /*point*/) const override
      {
        fail("A coefficient that depends on t or on u is used where neither is known. Only the "
             "data of a HeatProblem may depend on them.");
      }
    };

    class TimeField : public DependentField
    {
    public:
      TimeField(std::function<FieldPointer(double)> at, std::vector<double> breakpoints)
        : DependentField(at(0)->is_tensor)
        , at(std::move(at))
        , breakpoints(std::move(breakpoints))
      {}

      const std::function<FieldPointer(double)> at;
      const std::vector<double>                 breakpoints;
    };

    class LawField : public DependentField
    {
    public:
      explicit LawField(Law law)
        : DependentField(law.is_tensor)
        , law(std::move(law))
      {}

      const Law law;
    };

    /** A sum whose parts must stay visible until they have values. */
    class PendingSum : public DependentField
    {
    public:
      PendingSum(FieldPointer first, const double factor, FieldPointer second)
        : DependentField(false)
        , first(std::move(first))
        , second(std::move(second))
        , factor(factor)
      {}

      FieldPointer
      with_pieces(PieceMap &map) const override
      {
        return add_multiple(map(first), factor, map(second));
      }

    private:
      const FieldPointer first, second;
      const double       factor;
    };

    /** A law with a solution, where its parameter is smooth. */
    class EvaluatedLaw : public Field
    {
    public:
      EvaluatedLaw(std::shared_ptr<const LawField> source,
                   FieldPointer                    parameter,
                   const Solution                 &solution,
                   LawUse                          use)
        : Field(source->is_tensor, false, solution.rule_degree)
        , source(std::move(source))
        , inputs{std::move(parameter), solution.u, solution.earlier}
        , use(std::move(use))
      {}

      Value
      value(const Cell &cell, const Position &point) const override
      {
        return evaluate(
          point, [&](const unsigned int i) { return inputs[i]->value(cell, point).components[0]; });
      }

      Value
      value_at(const Cell &cell, const Barycentric &point) const override
      {
        return evaluate(cell.position(point), [&](const unsigned int i) {
          return inputs[i]->value_at(cell, point).components[0];
        });
      }

      void
      scalar_values(const Cell &cell, const Samples &samples, double *values) const override
      {
        const std::size_t n = samples.positions.size();
        input_values.resize(inputs.size() * n);
        for (std::size_t i = 0; i < inputs.size(); ++i)
          if (inputs[i])
            inputs[i]->scalar_values(cell, samples, &input_values[i * n]);
        for (std::size_t q = 0; q < n; ++q)
          values[q] = evaluate(samples.positions[q], [&](const unsigned int i) {
                        return input_values[i * n + q];
                      }).components[0];
      }

    private:
      /** The value at a point, where value_of(i) gives that of an input. */
      template <typename Function>
      Value
      evaluate(const Position &point, const Function &value_of) const
      {
        const LocalLaw law{source->law, point, inputs[0] ? value_of(0) : 0};
        return use ? use(law, value_of(1), inputs[2] ? value_of(2) : 0) : law.value(value_of(1));
      }

      const std::shared_ptr<const LawField> source;
      /** The parameter, u and the earlier solution. */
      const std::array<FieldPointer, 3> inputs;
      const LawUse                      use;
      mutable std::vector<double>       input_values;
    };

    /** The pieces of a field that are of this class. */
    template <typename Kind>
    std::vector<std::shared_ptr<const Kind>>
    pieces_of_kind(const FieldPointer &field)
    {
      // An image field stores the rule, so that must own the list.
      const auto found = std::make_shared<std::vector<std::shared_ptr<const Kind>>>();
      PieceMap([found](const FieldPointer &piece) {
        if (const auto own = std::dynamic_pointer_cast<const Kind>(piece))
          found->push_back(own);
        return piece;
      })(field);
      return *found;
    }
  } // namespace

  Dependence::Dependence(const std::vector<FieldPointer> &fields)
  {
    for (const FieldPointer &field : fields)
      for (const auto &piece : pieces_of_kind<DependentField>(field))
        {
          if (std::count(pieces.begin(), pieces.end(), piece) > 0)
            continue;
          pieces.push_back(piece);
          const auto timed = std::dynamic_pointer_cast<const TimeField>(piece);
          on_u             = on_u || !timed || Dependence({timed->at(0)}).on_u;
          if (timed)
            {
              on_time = true;
              breakpoints.insert(breakpoints.end(), timed->breakpoints.begin(),
                                 timed->breakpoints.end());
            }
        }
  }

  FieldPointer
  make_time_field(std::function<FieldPointer(double)> at_time, std::vector<double> breakpoints)
  {
    return std::make_shared<TimeField>(std::move(at_time), std::move(breakpoints));
  }

  FieldPointer
  at_time(const FieldPointer &field, const double time)
  {
    if (pieces_of_kind<TimeField>(field).empty())
      return field;
    return PieceMap([time](const FieldPointer &piece) {
      const auto *const timed = dynamic_cast<const TimeField *>(piece.get());
      return timed != nullptr ? timed->at(time) : piece;
    })(field);
  }

  FieldPointer
  add_multiple(const FieldPointer &first, const double factor, const FieldPointer &second)
  {
    if (pieces_of_kind<DependentField>(first).empty() &&
        pieces_of_kind<DependentField>(second).empty())
      return sum_of(first, product_of(make_constant_field(factor), second));
    return std::make_shared<PendingSum>(first, factor, second);
  }

  FieldPointer
  make_law_field(Law law)
  {
    return std::make_shared<LawField>(std::move(law));
  }

  double
  LocalLaw::mean(const double first, const double second) const
  {
    if (first == second)
      return (*this)(first);
    constexpr unsigned int n_points = 4;
    static const LineRule &rule     = gauss_rule(n_points);
    const auto [lowest, highest]    = std::minmax(first, second);
    auto   next  = std::upper_bound(law.breakpoints.begin(), law.breakpoints.end(), lowest);
    double total = 0;
    for (double start = lowest; start < highest;)
      {
        const double end = next != law.breakpoints.end() && *next < highest ? *next++ : highest;
        for (unsigned int q = 0; q < n_points; ++q)
          total +=
            rule.weights[q] * (end - start) * (*this)(start + rule.points[q] * (end - start));
        start = end;
      }
    return total / (highest - lowest);
  }

  FieldPointer
  at_solution(const FieldPointer &field,
              const Solution     &solution,
              const LawUse       &use,
              const FieldPointer &rest)
  {
    if (field && pieces_of_kind<LawField>(field).empty())
      return rest ? rest : field;
    return PieceMap([=](const FieldPointer &piece) -> FieldPointer {
      const auto source = std::dynamic_pointer_cast<const LawField>(piece);
      if (!source)
        return rest ? rest : piece;
      const auto evaluate = [=](const FieldPointer &parameter) -> FieldPointer {
        return std::make_shared<EvaluatedLaw>(source, parameter, solution, use);
      };
      return source->law.parameter ? PieceMap(evaluate)(source->law.parameter) : evaluate(nullptr);
    })(field);
  }
} // namespace DoGIP::internal

#include "common/formulas/formula_coefficients.h"

#include "common/formulas/expression.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    using PointFunction = std::function<double(const dealii::Point<dim> &)>;

    template <int dim>
    PointFunction<dim>
    function_of(const std::string &formula)
    {
      return [expression = std::make_shared<const Expression>(formula, "level-set")](
               const dealii::Point<dim> &point) { return (*expression)(point); };
    }

    /** Cut at the whole values of @p stairs from @p first to @p last, as in a binary search. */
    template <int dim>
    Coefficient<dim>
    cut_at_levels(const Coefficient<dim>   &function,
                  const PointFunction<dim> &stairs,
                  const double              first,
                  const double              last)
    {
      if (first > last)
        return function;
      const double level = std::floor((first + last) / 2);
      // A condition need not be defined where the formula does not ask for it.
      const auto level_set = [stairs, level](const dealii::Point<dim> &point) {
        const double value = stairs(point) - level;
        return std::isfinite(value) ? value : value < 0 ? -1 : 1;
      };
      return Coefficient<dim>::from_level_set(level_set,
                                              cut_at_levels(function, stairs, first, level - 1),
                                              cut_at_levels(function, stairs, level + 1, last));
    }

    /** The least and the greatest value on a lattice over a box. */
    template <int dim>
    std::pair<double, double>
    sampled_range(const PointFunction<dim> &function, const dealii::BoundingBox<dim> &box)
    {
      constexpr unsigned int n      = 11;
      double                 lowest = HUGE_VAL, highest = -HUGE_VAL;
      for (unsigned int i = 0; i < dealii::Utilities::pow(n, dim); ++i)
        {
          dealii::Point<dim> unit;
          for (unsigned int axis = 0, rest = i; axis < dim; ++axis, rest /= n)
            unit[axis] = rest % n / (n - 1.);
          const double value = function(box.unit_to_real(unit));
          lowest             = std::fmin(lowest, value);
          highest            = std::fmax(highest, value);
        }
      return {lowest, highest};
    }
  } // namespace

  template <int dim>
  Region<dim>
  region_of(const Shape &shape, std::map<std::string, Coefficient<dim>> &level_sets)
  {
    if (shape.parts.empty())
      return {level_sets.emplace(shape.formula, function_of<dim>(shape.formula)).first->second};
    Region<dim> region{{}, {}, shape.is_union};
    for (const Shape &part : shape.parts)
      region.parts.push_back(region_of(part, level_sets));
    return region;
  }

  template <int dim>
  Coefficient<dim>
  with_features(Coefficient<dim>                function,
                const FormulaFeatures          &features,
                const dealii::BoundingBox<dim> &box)
  {
    std::vector<Coefficient<dim>> exponents;
    for (const std::string &formula : features.exponents)
      exponents.emplace_back(function_of<dim>(formula));
    function = function.with_peaks(exponents);
    // What wraps the function last cuts a cell first.
    for (const auto *level_sets : {&features.inner_level_sets, &features.level_sets})
      for (const std::string &formula : *level_sets)
        function = cut_at_levels(function, function_of<dim>(formula), 0, 0);
    for (const std::string &formula : features.staircases)
      {
        // Finer stairs than these are left to bisection, which will warn of them.
        constexpr double max_steps = 2000, max_level = 1e15;
        const auto       stairs = function_of<dim>(formula);
        if (const auto [lowest, highest] = sampled_range(stairs, box);
            highest - lowest < max_steps && std::abs(lowest) < max_level)
          function = cut_at_levels(function, stairs, std::floor(lowest), std::ceil(highest));
      }
    return function;
  }

  template decltype(region_of<2>) region_of<2>;
  template decltype(region_of<3>) region_of<3>;
  template Coefficient<2>
  with_features(Coefficient<2>, const FormulaFeatures &, const dealii::BoundingBox<2> &);
  template Coefficient<3>
  with_features(Coefficient<3>, const FormulaFeatures &, const dealii::BoundingBox<3> &);
} // namespace DoGIP::applications

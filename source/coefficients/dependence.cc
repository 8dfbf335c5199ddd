#include <dogip/coefficients/dependence.h>

#include "base/collective.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/dependent_fields.h"
#include "coefficients/symmetric_value.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      std::vector<double>
      in_rising_order(std::vector<double> breakpoints)
      {
        for (const double value : breakpoints)
          DOGIP_REQUIRE(std::isfinite(value), "A breakpoint must be a finite number, but is ",
                        value, '.');
        std::sort(breakpoints.begin(), breakpoints.end());
        return breakpoints;
      }
    } // namespace

    template <int dim, typename Result>
    Coefficient<dim>
    make_law(LawFunction<dim, Result> function,
             std::vector<double>      breakpoints,
             const Coefficient<dim>  &parameter)
    {
      constexpr bool is_tensor = !std::is_same_v<Result, double>;
      const auto value = [function = std::move(function)](const Position &position, const double u,
                                                          const double own) {
        if constexpr (is_tensor)
          return symmetric_value(function(to_point<dim>(position), u, own), &position);
        else
          return Value::scalar(function(to_point<dim>(position), u, own));
      };
      return CoefficientAccess::wrap<dim>(
        make_law_field({value, is_tensor, in_rising_order(std::move(breakpoints)),
                        CoefficientAccess::field_or_null(parameter)}));
    }

    template decltype(make_law<2, double>)               make_law<2, double>;
    template decltype(make_law<3, double>)               make_law<3, double>;
    template decltype(make_law<2, dealii::Tensor<2, 2>>) make_law<2, dealii::Tensor<2, 2>>;
    template decltype(make_law<3, dealii::Tensor<2, 3>>) make_law<3, dealii::Tensor<2, 3>>;
  } // namespace internal

  template <int dim>
  Coefficient<dim>
  function_of_time(std::function<Coefficient<dim>(double)> at_time, std::vector<double> breakpoints)
  {
    using namespace internal;
    DOGIP_REQUIRE(static_cast<bool>(at_time),
                  "function_of_time() needs a function, but got an empty one.");
    return CoefficientAccess::wrap<dim>(
      make_time_field([function = std::move(at_time)](
                        const double time) { return CoefficientAccess::field(function(time)); },
                      in_rising_order(std::move(breakpoints))));
  }

  template decltype(function_of_time<2>) function_of_time<2>;
  template decltype(function_of_time<3>) function_of_time<3>;
} // namespace DoGIP

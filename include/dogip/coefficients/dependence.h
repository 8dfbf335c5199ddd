#ifndef dogip_coefficients_dependence_h
#define dogip_coefficients_dependence_h

#include <dogip/coefficients/coefficient.h>

// Coefficients of a HeatProblem that depend on the time or on the temperature. They can be put
// together by material, by level set or by region like any other. An Operator does not take them,
// since it knows neither t nor u.

namespace DoGIP
{
  /**
   * The coefficient that equals at_time(t) at each time t ≥ 0. A load that is uniform in space at
   * each time is integrated only once.
   * @code
   * const auto pulse       = [](double t) { return t < 10 ? 4e7 : 0.; };
   * problem.source["chip"] = DoGIP::function_of_time<3>(pulse, {10.});
   * @endcode
   * @param at_time It may return a function_of_u(), and then must do so at t = 0 too.
   * @param breakpoints The times at which the coefficient jumps, bends or peaks. No step passes
   * over one.
   */
  template <int dim>
  Coefficient<dim>
  function_of_time(std::function<Coefficient<dim>(double)> at_time,
                   std::vector<double>                     breakpoints = {});

  namespace internal
  {
    /** A function of the point, of u and of a parameter. */
    template <int dim, typename Result>
    using LawFunction = std::function<Result(const dealii::Point<dim> &, double, double)>;

    template <int dim, typename Result>
    Coefficient<dim>
    make_law(LawFunction<dim, Result> function,
             std::vector<double>      breakpoints,
             const Coefficient<dim>  &parameter);
  } // namespace internal

  /**
   * A coefficient that depends on the solution u, which makes a HeatProblem nonlinear.
   * @code
   * const auto silicon = [](const Point<3> &, double u) { return 148 * 300 / u; };
   * problem.diffusion  = DoGIP::function_of_u<3>(silicon);
   * @endcode
   * @param callable It takes a Point, u, and optionally the value of the @p parameter. It returns a
   * number or a symmetric tensor.
   * @param breakpoints The values of u at which a capacity jumps, bends or peaks, as one with a
   * latent heat does.
   * @param parameter A scalar that may jump, such as the grey values of an image.
   */
  template <int dim, typename Callable>
  Coefficient<dim>
  function_of_u(Callable                callable,
                std::vector<double>     breakpoints = {},
                const Coefficient<dim> &parameter   = {})
  {
    auto function = [callable](const dealii::Point<dim> &point, const double u,
                               [[maybe_unused]] const double value) {
      if constexpr (std::is_invocable_v<const Callable &, const dealii::Point<dim> &, double>)
        return callable(point, u);
      else
        return callable(point, u, value);
    };
    using Result = std::conditional_t<std::is_arithmetic_v<decltype(function({}, 0., 0.))>, double,
                                      dealii::Tensor<2, dim>>;
    return internal::make_law<dim, Result>(std::move(function), std::move(breakpoints), parameter);
  }
} // namespace DoGIP

#endif

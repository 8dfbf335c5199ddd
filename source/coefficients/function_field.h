#ifndef dogip_internal_coefficients_function_field_h
#define dogip_internal_coefficients_function_field_h

#include "geometry/points.h"
#include "integration/field.h"
#include <deal.II/base/function.h>

namespace DoGIP::internal
{
  /** A field that wraps a scalar function of a point. */
  template <int dim>
  class CallableField : public Field
  {
  public:
    explicit CallableField(std::function<double(const dealii::Point<dim> &)> function)
      : Field(false)
      , function(std::move(function))
    {}

    Value
    value(const Cell & /*cell*/, const Position &point) const override
    {
      return Value::scalar(function(to_point<dim>(point)));
    }

    void
    scalar_values(const Cell & /*cell*/, const Samples &samples, double *values) const override
    {
      std::transform(samples.positions.begin(), samples.positions.end(), values,
                     [&](const Position &position) { return function(to_point<dim>(position)); });
    }

  private:
    const std::function<double(const dealii::Point<dim> &)> function;
  };

  /** A field that wraps a scalar deal.II Function, and asks it for many values at once. */
  template <int dim>
  class ScalarFunctionField : public Field
  {
  public:
    explicit ScalarFunctionField(std::shared_ptr<const dealii::Function<dim>> function)
      : Field(false)
      , function(std::move(function))
    {}

    Value
    value(const Cell & /*cell*/, const Position &point) const override
    {
      return Value::scalar(function->value(to_point<dim>(point)));
    }

    void
    scalar_values(const Cell & /*cell*/, const Samples &samples, double *values) const override
    {
      const std::size_t                            n = samples.positions.size();
      thread_local std::vector<dealii::Point<dim>> points;
      thread_local std::vector<double>             results;
      points.resize(n);
      results.resize(n);
      std::transform(samples.positions.begin(), samples.positions.end(), points.begin(),
                     [](const Position &position) { return to_point<dim>(position); });
      function->value_list(points, results);
      std::copy_n(results.begin(), n, values);
    }

  private:
    const std::shared_ptr<const dealii::Function<dim>> function;
  };
} // namespace DoGIP::internal

#endif

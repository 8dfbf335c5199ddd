#ifndef dogip_internal_coefficients_dependent_fields_h
#define dogip_internal_coefficients_dependent_fields_h

#include "integration/field.h"

// The fields behind function_of_time() and function_of_u(). They have no values. Each stands in for
// a smooth piece of a larger field, until at_time() or at_solution() replaces it. That must happen
// before the field is combined with another.

namespace DoGIP::internal
{
  /** What a field depends on, beside the position. */
  struct Dependence
  {
    Dependence() = default;

    /** Look into some fields, of which any may be null. */
    explicit Dependence(const std::vector<FieldPointer> &fields);

    bool on_time = false, on_u = false;
    /** The pieces that depend on either. */
    std::vector<FieldPointer> pieces;
    /** The times at which one of them is not smooth. */
    std::vector<double> breakpoints;
  };

  /** A field that depends on the time. */
  FieldPointer
  make_time_field(std::function<FieldPointer(double)> at_time, std::vector<double> breakpoints);

  /** A field as it is at one time. It may still depend on u. Null stays null. */
  FieldPointer
  at_time(const FieldPointer &field, double time);

  /** first + factor · second, for scalar fields of which either may depend on t or u. The @p first
   * may be null. */
  FieldPointer
  add_multiple(const FieldPointer &first, double factor, const FieldPointer &second);

  /** How a coefficient depends on u. */
  struct Law
  {
    /** A function of the position, of u and of the parameter. */
    std::function<Value(const Position &, double, double)> function;
    bool                                                   is_tensor;
    /** The values of u at which it is not smooth, in rising order. */
    std::vector<double> breakpoints = {};
    /** A scalar field, or null. */
    FieldPointer parameter = {};
  };

  /** A field that depends on u. */
  FieldPointer
  make_law_field(Law law);

  /** A law at one point, and so a function of u alone. */
  struct LocalLaw
  {
    Value
    value(const double u) const
    {
      return law.function(position, u, parameter);
    }

    /** The value of a scalar law. */
    double
    operator()(const double u) const
    {
      return value(u).components[0];
    }

    /** The mean of a scalar law over the values of u between two, in either order. */
    double
    mean(double first, double second) const;

    const Law      &law;
    const Position &position;
    double          parameter;
  };

  /** The solution for which laws are evaluated. */
  struct Solution
  {
    FieldPointer u;
    /** The Field::rule_degree of the results. */
    unsigned int rule_degree;
    /** A second function, such as u at the start of a time step, or null. */
    FieldPointer earlier = {};
  };

  /** Gives a field's value from a law, and from the values of Solution::u and Solution::earlier. */
  using LawUse = std::function<Value(const LocalLaw &, double u, double earlier)>;

  /**
   * A field in which @p use has replaced each law. By default that gives the law's value. Null
   * stays null.
   * @param rest If it is not null, it replaces all other pieces.
   */
  FieldPointer
  at_solution(const FieldPointer &field,
              const Solution     &solution,
              const LawUse       &use  = {},
              const FieldPointer &rest = {});
} // namespace DoGIP::internal

#endif

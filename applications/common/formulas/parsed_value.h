#ifndef dogip_applications_common_formulas_parsed_value_h
#define dogip_applications_common_formulas_parsed_value_h

#include <dogip/coefficients/dependence.h>

#include "common/formulas/expression.h"

namespace DoGIP::applications
{
  /** What the variables of a formula stand for. */
  template <int dim>
  struct FormulaScope
  {
    /** The image that gives `grey`, and the box over which it is stretched. */
    std::optional<Image>     image;
    dealii::BoundingBox<dim> box;
    /** If it is positive, a formula may use t, up to this time. */
    double end_time = 0;
    bool   allows_u = false;
  };

  /** The value of an entry: a scalar, for the diffusion also a tensor, and for the stiffness a
   * Voigt matrix or zero. */
  template <int dim>
  class ParsedValue
  {
  public:
    /** @throws ExcInvalidInput if the text does not suit the option. */
    ParsedValue(std::string option, const std::string &text, FormulaScope<dim> scope);

    /** Whether any component uses a variable. */
    bool
    uses(bool Expression::*variable) const;

    /** The simplest kind of coefficient for what the components depend on. */
    Coefficient<dim>
    coefficient() const;

  private:
    /** The coefficient at one time. */
    Coefficient<dim>
    at_time(double time) const;

    /** The coefficient, if it does not depend on t and its values are of this type. It knows
     * nothing of its jumps. */
    template <typename Result>
    Coefficient<dim>
    as_type() const;

    /** The breakpoints_of() all components. */
    std::vector<double>
    breakpoints(const std::string &variable, double first, double last) const;

    std::string                                    option;
    FormulaScope<dim>                              scope;
    std::vector<std::string>                       texts;
    std::vector<std::shared_ptr<const Expression>> components;
  };
} // namespace DoGIP::applications

#endif

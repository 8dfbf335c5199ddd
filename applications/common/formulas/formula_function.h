#ifndef dogip_applications_common_formulas_formula_function_h
#define dogip_applications_common_formulas_formula_function_h

#include "common/formulas/expression.h"
#include <deal.II/base/function.h>

namespace DoGIP::applications
{
  /**
   * A formula in x, y and z. For a list of points, arithmetic and the commonest functions work on
   * whole arrays. muParser, which takes one point at a time, gets all other parts of the formula.
   */
  template <int dim>
  class FormulaFunction : public dealii::Function<dim>
  {
  public:
    FormulaFunction(const std::string &text, const std::string &option);

    double
    value(const dealii::Point<dim> &point, unsigned int /*component*/ = 0) const override
    {
      return expression(point);
    }

    void
    value_list(const std::vector<dealii::Point<dim>> &points,
               std::vector<double>                   &values,
               unsigned int                           component = 0) const override;

    /** Writes a value for each point, and may overwrite what follows them. */
    using Step = std::function<void(const std::vector<dealii::Point<dim>> &, double *)>;

  private:
    const Expression expression;
    Step             whole;
    /** How many arrays the steps need at once. */
    std::size_t                 n_arrays = 1;
    mutable std::vector<double> stack;
  };
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_common_formulas_expression_h
#define dogip_applications_common_formulas_expression_h

#include <deal.II/base/point.h>

#include <array>
#include <memory>
#include <string>

// NOLINTNEXTLINE(readability-identifier-naming): muParser's name.
namespace mu
{
  class Parser;
}

namespace DoGIP::applications
{
  /** The two parts of "[PREFIX:] EXPR". */
  struct Entry
  {
    std::string prefix, expression;
  };

  /**
   * Split "[PREFIX:] EXPR" at its colon. A colon after a question mark belongs to the expression.
   */
  Entry
  split_entry(const std::string &text);

  /** A formula in x, y, z and grey. */
  class Expression
  {
  public:
    /**
     * Parse a formula. Messages name @p option as its origin.
     * @throws ExcInvalidInput if it does not parse.
     */
    Expression(const std::string &text, const std::string &option);

    ~Expression();

    Expression(const Expression &) = delete;

    Expression &
    operator=(const Expression &) = delete;

    template <int dim>
    double
    operator()(const dealii::Point<dim> &point, const double grey = 0) const
    {
      variables = {point[0], point[1], dim == 3 ? point[dim - 1] : 0, grey};
      return evaluate();
    }

    bool uses_position = false, uses_grey = false;

  private:
    double
    evaluate() const;

    std::unique_ptr<mu::Parser>   parser;
    mutable std::array<double, 4> variables{};
  };
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_common_formulas_expression_h
#define dogip_applications_common_formulas_expression_h

#include <deal.II/base/point.h>

#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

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

  /** The parts of an option's text, which ';' separates. @throws ExcInvalidInput unless there are
   * @p n of them, or that is zero. */
  std::vector<std::string>
  split_components(const std::string &option, const std::string &text, unsigned int n = 0);

  /** A formula with each use of some variables replaced by a text. */
  std::string
  substitute(const std::string &formula, const std::map<std::string, std::string> &replacements);

  /** Whether a formula may use the time t and the solution u. */
  struct Unknowns
  {
    bool time = false, u = false;
  };

  /** A formula in x, y, z and grey, and where they are allowed in u and t. */
  class Expression
  {
  public:
    /**
     * Parse a formula. Messages name @p option as its origin.
     * @throws ExcInvalidInput if it does not parse.
     */
    Expression(const std::string &text, const std::string &option, Unknowns allowed = {});

    ~Expression();

    Expression(const Expression &) = delete;

    Expression &
    operator=(const Expression &) = delete;

    template <int dim>
    double
    operator()(const dealii::Point<dim> &point,
               const double              grey = 0,
               const double              u    = 0,
               const double              time = 0) const
    {
      variables = {point[0], point[1], dim == 3 ? point[dim - 1] : 0, grey, u, time};
      return evaluate();
    }

    bool uses_position = false, uses_grey = false, uses_u = false, uses_time = false;

  private:
    double
    evaluate() const;

    std::unique_ptr<mu::Parser>   parser;
    mutable std::array<double, 6> variables{};
  };
} // namespace DoGIP::applications

#endif

#include "common/formulas/formula_function.h"
#include "common/formulas/array_functions.h"
#include "common/formulas/syntax_tree.h"

namespace DoGIP::applications
{
  namespace
  {
    std::size_t
    padded_size(const std::size_t n)
    {
      return (n + array_padding - 1) / array_padding * array_padding;
    }

    /** The step for an operator between two others. */
    template <typename Step, typename Operation>
    Step
    joined(const Step &left, const Step &right, const Operation &operation)
    {
      return [=](const auto &points, double *values) {
        const std::size_t n      = points.size();
        double *const     others = values + padded_size(n);
        left(points, values);
        right(points, others);
        std::transform(values, values + n, others, values, operation);
      };
    }

    /** The step for a function of another. */
    template <typename Step, typename Operation>
    Step
    mapped(const Step &argument, const Operation &operation)
    {
      return [=](const auto &points, double *values) {
        argument(points, values);
        std::transform(values, values + points.size(), values, operation);
      };
    }

    template <int dim>
    typename FormulaFunction<dim>::Step
    compile(const SyntaxTree &tree)
    {
      using Step         = typename FormulaFunction<dim>::Step;
      const auto operand = [&](const unsigned int i) { return compile<dim>(tree.operands[i]); };
      const std::string_view name     = tree.name;
      const bool             is_unary = tree.operands.size() == 1;
      const auto             parse    = [&] {
        return std::make_shared<const Expression>(std::string(tree.text), "");
      };

      if (!tree.contains({"x", "y", "z"}))
        return [value = (*parse())(dealii::Point<dim>())](const auto &points, double *values) {
          std::fill_n(values, points.size(), value);
        };
      if (name == "x" || name == "y" || (name == "z" && dim == 3))
        return [axis = name[0] - 'x'](const auto &points, double *values) {
          for (const dealii::Point<dim> &point : points)
            *values++ = point[axis];
        };
      if (name == "(")
        return operand(0);
      if (name == "+")
        return is_unary ? operand(0) : joined(operand(0), operand(1), std::plus<>());
      if (name == "-")
        return is_unary ? mapped(operand(0), std::negate<>()) :
                          joined(operand(0), operand(1), std::minus<>());
      if (name == "*")
        return joined(operand(0), operand(1), std::multiplies<>());
      if (name == "/")
        return joined(operand(0), operand(1), std::divides<>());
      if (name == "^" && tree.operands[1].name == "2")
        return mapped(operand(0), [](const double value) { return value * value; });
      for (const auto &[title, function] :
           {std::pair("sin", ArrayFunction::sin), std::pair("cos", ArrayFunction::cos),
            std::pair("exp", ArrayFunction::exp)})
        if (name == title)
          return Step(
            [argument = operand(0), function = function](const auto &points, double *values) {
              argument(points, values);
              std::fill(values + points.size(), values + padded_size(points.size()), 0.);
              apply_to_array(function, values, points.size());
            });
      return [expression = parse()](const auto &points, double *values) {
        for (const dealii::Point<dim> &point : points)
          *values++ = (*expression)(point);
      };
    }
  } // namespace

  template <int dim>
  FormulaFunction<dim>::FormulaFunction(const std::string &text, const std::string &option)
    : expression(text, option)
  {
    const SyntaxTree tree = SyntaxTree::parse(text);
    tree.for_each([&](const SyntaxTree &part) { n_arrays += part.operands.size() == 2 ? 1 : 0; });
    whole = compile<dim>(tree);
  }

  template <int dim>
  void
  FormulaFunction<dim>::value_list(const std::vector<dealii::Point<dim>> &points,
                                   std::vector<double>                   &values,
                                   unsigned int /*component*/) const
  {
    stack.resize(std::max(stack.size(), n_arrays * padded_size(points.size())));
    whole(points, stack.data());
    std::copy_n(stack.begin(), points.size(), values.begin());
  }

  template class FormulaFunction<2>;
  template class FormulaFunction<3>;
} // namespace DoGIP::applications

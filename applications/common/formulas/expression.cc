#include "common/formulas/expression.h"

#include <deal.II/base/utilities.h>

#include <muParser.h>

#include "common/console/messages.h"
#include "common/formulas/syntax_tree.h"

namespace DoGIP::applications
{
  namespace
  {
    bool
    has_assignment(const std::string &text)
    {
      for (std::size_t i = 0; i < text.size(); ++i)
        if (std::string_view("<>!=").find(text[i]) != std::string_view::npos && text[i + 1] == '=')
          ++i;
        else if (text[i] == '=')
          return true;
      return false;
    }

    /** muParser takes no space between a function's name and its parenthesis. */
    std::string
    without_space_before_parentheses(const std::string &text)
    {
      std::string result;
      for (const char letter : text)
        {
          while (letter == '(' && !result.empty() &&
                 (result.back() == ' ' || result.back() == '\t'))
            result.pop_back();
          result += letter;
        }
      return result;
    }

    /**
     * Rewrite a formula with square() for each power with the exponent 2. muParser would call
     * std::pow(), which takes most of the time of a typical level set.
     */
    std::string
    with_fast_squares(const SyntaxTree &tree)
    {
      if (tree.name == "^" && tree.operands[1].name == "2")
        return "square(" + with_fast_squares(tree.operands[0]) + ')';
      std::string text(tree.text);
      for (auto operand = tree.operands.rbegin(); operand != tree.operands.rend(); ++operand)
        text.replace(operand->text.data() - tree.text.data(), operand->text.size(),
                     with_fast_squares(*operand));
      return text;
    }

    void
    define_functions(mu::Parser &parser)
    {
      // muParser's own _pi has 13 digits.
      for (const char *name : {"pi", "_pi"})
        parser.DefineConst(name, dealii::numbers::PI);
      parser.DefineFun(
        "if", +[](const double condition, const double a, const double b) {
          return std::isnan(condition) ? condition : condition != 0 ? a : b;
        });
      parser.DefineFun(
        "pow", +[](const double base, const double exponent) { return std::pow(base, exponent); });
      parser.DefineFun(
        "fmod", +[](const double a, const double b) { return std::fmod(a, b); });
      parser.DefineFun(
        "floor", +[](const double a) { return std::floor(a); });
      parser.DefineFun(
        "ceil", +[](const double a) { return std::ceil(a); });
      parser.DefineFun(
        "erf", +[](const double a) { return std::erf(a); });
    }
  } // namespace

  Entry
  split_entry(const std::string &text)
  {
    const std::size_t colon = text.rfind(':', text.find('?'));
    if (colon == std::string::npos)
      return {"", dealii::Utilities::trim(text)};
    return {dealii::Utilities::trim(text.substr(0, colon)),
            dealii::Utilities::trim(text.substr(colon + 1))};
  }

  Expression::Expression(const std::string &text, const std::string &option)
    : parser(std::make_unique<mu::Parser>())
  {
    const std::string context = "Cannot read the expression '" + text + "' of --" + option + ": ";
    DOGIP_REQUIRE(!has_assignment(text), context, "'=' would assign. To compare, write '=='.");
    try
      {
        // The optimiser multiplies out, and so turns the exact zero of 10*(255-grey)/155 into a
        // rounding error of either sign.
        parser->EnableOptimizer(false);
        define_functions(*parser);
        const std::array<const char *, 4> names = {"x", "y", "z", "grey"};
        for (unsigned int i = 0; i < names.size(); ++i)
          parser->DefineVar(names[i], &variables[i]);
        parser->SetExpr(without_space_before_parentheses(text));
        parser->Eval();
        DOGIP_REQUIRE(parser->GetNumResults() == 1, context,
                      "a comma only separates the arguments of a function. Write decimals with a "
                      "point, and separate a tensor's components by ';'.");
        SyntaxTree::parse(text).for_each([&](const SyntaxTree &tree) {
          DOGIP_REQUIRE(!tree.is_comparison() || !tree.operands[0].is_comparison(), context,
                        "a chain of comparisons would compare the 0 or 1 of the first. Write "
                        "'a < x && x < b' for 'a < x < b'.");
        });
        parser->DefineFun(
          "square", +[](const double a) { return a * a; });
        parser->SetExpr(
          without_space_before_parentheses(with_fast_squares(SyntaxTree::parse(text))));
        const mu::varmap_type used = parser->GetUsedVar();
        uses_grey                  = used.count("grey") > 0;
        uses_position              = used.size() > used.count("grey");
      }
    catch (const mu::ParserError &error)
      {
        DOGIP_REQUIRE(false, context, error.GetMsg(),
                      " (the variables are x, y and z, and grey with --image).");
      }
  }

  Expression::~Expression() = default;

  double
  Expression::evaluate() const
  {
    return parser->Eval();
  }
} // namespace DoGIP::applications

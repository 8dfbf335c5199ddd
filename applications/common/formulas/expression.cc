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
      return tree.with_operands(with_fast_squares);
    }

    /** table(v, v0, f0, v1, f1, ...), which is linear between its points and constant beyond them.
     */
    double
    interpolate_table(const double *arguments, const int n_arguments)
    {
      const double value = arguments[0];
      if (std::isnan(value))
        return value;
      const double *upper = arguments + 1, *const end = arguments + n_arguments;
      while (upper + 1 < end && *upper <= value)
        upper += 2;
      if (upper == arguments + 1 || upper + 1 >= end)
        return upper + 1 < end ? upper[1] : end[-1];
      const double *const lower = upper - 2;
      return lower[1] + (value - lower[0]) / (upper[0] - lower[0]) * (upper[1] - lower[1]);
    }

    /** Refuse a table whose points are incomplete, not fixed or not in order. */
    void
    check_table(const SyntaxTree &table, const std::string &context)
    {
      DOGIP_REQUIRE(table.operands.size() >= 3 && table.operands.size() % 2 == 1, context,
                    "a table takes a variable and then pairs, as in table(t, 0,0, 10,500).");
      double last = -HUGE_VAL;
      for (std::size_t i = 1; i < table.operands.size(); i += 2)
        {
          const SyntaxTree &point = table.operands[i];
          DOGIP_REQUIRE(!point.contains({"x", "y", "z", "grey", "u", "t"}), context,
                        "the first of each pair of a table must be a number, but one is '",
                        point.text, "'.");
          const double value = Expression(std::string(point.text), "")(dealii::Point<2>());
          DOGIP_REQUIRE(value >= last, context,
                        "the points of a table must be in rising order, but ", value, " follows ",
                        last, '.');
          last = value;
        }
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
      parser.DefineFun("table", interpolate_table);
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

  std::vector<std::string>
  split_components(const std::string &option, const std::string &text, const unsigned int n)
  {
    std::vector<std::string> parts;
    std::istringstream       stream(text + ';');
    for (std::string part; std::getline(stream, part, ';');)
      parts.push_back(dealii::Utilities::trim(part));
    DOGIP_REQUIRE(n == 0 || parts.size() == n, "--", option, " takes ", n,
                  " components here, with ';' between, but '", text, "' has ", parts.size(), '.');
    return parts;
  }

  std::string
  substitute(const std::string &formula, const std::map<std::string, std::string> &replacements)
  {
    const std::function<std::string(const SyntaxTree &)> rewrite = [&](const SyntaxTree &tree) {
      const auto entry = replacements.find(std::string(tree.name));
      return entry == replacements.end() ? tree.with_operands(rewrite) : entry->second;
    };
    return rewrite(SyntaxTree::parse(formula));
  }

  Expression::Expression(const std::string &text, const std::string &option, const Unknowns allowed)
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
        const std::array<const char *, 6> names = {"x", "y", "z", "grey", "u", "t"};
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
          if (tree.name == "table")
            check_table(tree, context);
        });
        parser->DefineFun(
          "square", +[](const double a) { return a * a; });
        parser->SetExpr(
          without_space_before_parentheses(with_fast_squares(SyntaxTree::parse(text))));
        const mu::varmap_type used = parser->GetUsedVar();
        uses_grey                  = used.count("grey") > 0;
        uses_u                     = used.count("u") > 0;
        uses_time                  = used.count("t") > 0;
        uses_position              = used.count("x") + used.count("y") + used.count("z") > 0;
      }
    catch (const mu::ParserError &error)
      {
        DOGIP_REQUIRE(false, context, error.GetMsg(),
                      " (the variables are x, y and z, grey with --image", allowed.u ? ", u" : "",
                      allowed.time ? ", t" : "", ").");
      }
    DOGIP_REQUIRE(
      allowed.time || !uses_time, "--", option, " \"", text,
      "\" uses the time t. Only the data of dogip-solve can, and they then need --end-time.");
    DOGIP_REQUIRE(
      allowed.u || !uses_u, "--", option, " \"", text,
      "\" uses the solution u. Only the material, the source and the inflows of dogip-solve can.");
  }

  Expression::~Expression() = default;

  double
  Expression::evaluate() const
  {
    return parser->Eval();
  }
} // namespace DoGIP::applications

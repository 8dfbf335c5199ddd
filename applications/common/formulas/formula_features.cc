#include "common/formulas/formula_features.h"

#include "common/console/messages.h"
#include "common/formulas/expression.h"
#include "common/formulas/syntax_tree.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Sums of many absolute values would give too many pieces to be of use. */
    constexpr unsigned int max_pieces = 400;

    bool
    varies(const SyntaxTree &tree)
    {
      return tree.contains({"x", "y", "z"});
    }

    /** Whether a formula is a function of the position alone. */
    bool
    can_locate(const std::string &formula)
    {
      const SyntaxTree tree = SyntaxTree::parse(formula);
      return varies(tree) && !tree.contains({"grey", "u"});
    }

    bool
    can_jump(const std::string &formula)
    {
      return SyntaxTree::parse(formula).contains(
        {"if", "<", ">", "<=", ">=", "==", "!=", "sign", "floor", "ceil", "rint", "fmod"});
    }

    std::string
    enclosed(const SyntaxTree &tree)
    {
      return concatenate('(', tree.text, ')');
    }

    /** 1 or -1 if an operation rises or falls with its operand @p i, and else 0. */
    int
    slope_sign(const SyntaxTree &tree, const unsigned int i)
    {
      if (tree.name == "(" || tree.name == "+")
        return 1;
      if (tree.name == "-")
        return i + 1 == tree.operands.size() ? -1 : 1;
      if ((tree.name != "*" && (tree.name != "/" || i > 0)) || varies(tree.operands[1 - i]))
        return 0;
      const double factor =
        Expression(std::string(tree.operands[1 - i].text), "")(dealii::Point<2>());
      return factor > 0 ? 1 : factor < 0 ? -1 : 0;
    }

    /** A call of min, max or abs with which the tree rises or falls, and which of the two. */
    std::pair<const SyntaxTree *, int>
    find_kink(const SyntaxTree &tree)
    {
      if (tree.name == "min" || tree.name == "max" || tree.name == "abs")
        return {&tree, 1};
      for (unsigned int i = 0; i < tree.operands.size(); ++i)
        if (const int sign = varies(tree.operands[i]) ? slope_sign(tree, i) : 0; sign != 0)
          if (const auto [kink, inner_sign] = find_kink(tree.operands[i]); kink != nullptr)
            return {kink, sign * inner_sign};
      return {nullptr, 0};
    }

    const SyntaxTree &
    without_parentheses(const SyntaxTree &tree)
    {
      return tree.name == "(" ? without_parentheses(tree.operands[0]) : tree;
    }

    /** For a layer stated as a² - c or c - a², the same with |a| and √c, whose two walls are
     * simple. Otherwise nothing. */
    std::string
    without_square(const SyntaxTree &whole)
    {
      const SyntaxTree &tree = without_parentheses(whole);
      for (unsigned int i = 0; i < 2 && tree.name == "-" && tree.operands.size() == 2; ++i)
        if (const SyntaxTree &square = without_parentheses(tree.operands[i]),
            &other                   = tree.operands[1 - i];
            (square.name == "^" || square.name == "pow") && square.operands[1].name == "2" &&
            varies(square) && !varies(other) &&
            Expression(std::string(other.text), "")(dealii::Point<2>()) > 0)
          return concatenate(i == 0 ? "" : "-", "(abs", enclosed(square.operands[0]), "-sqrt",
                             enclosed(other), ')');
      return "";
    }

    Shape
    take_apart(const std::string &formula, unsigned int &n_pieces)
    {
      const SyntaxTree tree = SyntaxTree::parse(formula);
      if (const std::string layer = without_square(tree); !layer.empty())
        return take_apart(layer, n_pieces);
      const auto [kink, sign] = find_kink(tree);
      if (kink == nullptr || n_pieces > max_pieces)
        {
          ++n_pieces;
          return {formula};
        }
      std::vector<std::string> choices;
      for (const SyntaxTree &operand : kink->operands)
        choices.push_back(enclosed(operand));
      if (kink->name == "abs")
        choices.push_back("(-" + choices[0] + ')');

      // A minimum is negative where any of its arguments is.
      Shape shape{"", (kink->name == "min") == (sign > 0)};
      for (const std::string &choice : choices)
        shape.parts.push_back(
          take_apart(std::string(formula).replace(kink->text.data() - formula.data(),
                                                  kink->text.size(), choice),
                     n_pieces));
      return shape;
    }

    void
    add_level_sets(const Shape &shape, std::set<std::string> &level_sets)
    {
      if (shape.parts.empty() && varies(SyntaxTree::parse(shape.formula)))
        level_sets.insert(shape.formula);
      for (const Shape &part : shape.parts)
        add_level_sets(part, level_sets);
    }

    /** Add the features of a tree. Its kinks count only if its value is more than compared. */
    void
    collect(const SyntaxTree &tree, const bool with_kinks, FormulaFeatures &features)
    {
      const std::vector<SyntaxTree> &operands  = tree.operands;
      const auto                     add_break = [&](const std::string &formula) {
        if (can_locate(formula))
          add_level_sets(Shape::of(formula),
                         can_jump(formula) ? features.inner_level_sets : features.level_sets);
      };
      const auto is_one_of = [&](const std::set<std::string_view> &names) {
        return names.count(tree.name) > 0;
      };
      const auto add_if_possible = [](const std::string &formula, std::set<std::string> &set) {
        if (can_locate(formula))
          set.insert(formula);
      };

      const bool is_jump = is_one_of({"<", ">", "<=", ">="});
      if (is_jump || (with_kinks && is_one_of({"min", "max"})))
        for (std::size_t i = 1; i < operands.size() && features.level_sets.size() < max_pieces; ++i)
          for (std::size_t j = 0; j < i; ++j)
            add_break(enclosed(operands[j]) + '-' + enclosed(operands[i]));
      else if (tree.name == "sign" || (with_kinks && tree.name == "abs"))
        add_break(enclosed(operands[0]));
      else if (tree.name == "table")
        for (std::size_t i = 1; i < operands.size(); i += 2)
          add_break(enclosed(operands[0]) + '-' + enclosed(operands[i]));
      else if (is_one_of({"floor", "ceil", "rint", "fmod"}))
        add_if_possible(enclosed(operands[0]) + (tree.name == "rint" ? "+0.5" :
                                                 tree.name == "fmod" ? '/' + enclosed(operands[1]) :
                                                                       ""),
                        features.staircases);
      else if (is_one_of({"^", "pow"}) && !varies(operands[0]))
        add_if_possible("log" + enclosed(operands[0]) + '*' + enclosed(operands[1]),
                        features.exponents);
      else if (tree.name == "exp")
        add_if_possible(enclosed(operands[0]), features.exponents);
      else if (is_one_of({"tanh", "erf", "cosh"}))
        add_if_possible('-' + enclosed(operands[0]) + "^2", features.exponents);

      for (const SyntaxTree &operand : operands)
        collect(operand, with_kinks && !is_jump && tree.name != "sign", features);
    }
  } // namespace

  Shape
  Shape::of(const std::string &formula)
  {
    unsigned int n_pieces = 0;
    Shape        shape    = take_apart(formula, n_pieces);
    return n_pieces > max_pieces ? Shape{formula} : shape;
  }

  void
  FormulaFeatures::add(const std::string &formula)
  {
    collect(SyntaxTree::parse(formula), true, *this);
  }
} // namespace DoGIP::applications

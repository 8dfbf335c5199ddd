#include "common/formulas/syntax_tree.h"

#include <algorithm>
#include <cctype>

namespace DoGIP::applications
{
  namespace
  {
    /** muParser's binary operators, from the weakest binding to the strongest, but for ^. */
    const std::vector<std::vector<std::string_view>> operators =
      {{"||"}, {"&&"}, {"<=", ">=", "==", "!=", "<", ">"}, {"+", "-"}, {"*", "/"}};

    constexpr unsigned int comparison_level = 2;

    /** A parser by recursive descent. */
    class SyntaxReader
    {
    public:
      explicit SyntaxReader(const std::string_view formula)
        : formula(formula)
      {}

      SyntaxTree
      conditional()
      {
        const std::size_t start     = skip_blanks();
        SyntaxTree        condition = binary(0);
        if (take({"?"}).empty())
          return condition;
        SyntaxTree first = conditional();
        take({":"});
        return node(start, "if", std::move(condition), std::move(first), conditional());
      }

    private:
      SyntaxTree
      binary(const unsigned int level)
      {
        if (level == operators.size())
          return unary();
        const std::size_t start = skip_blanks();
        SyntaxTree        tree  = binary(level + 1);
        for (std::string_view name; !(name = take(operators[level])).empty();)
          tree = node(start, name, std::move(tree), binary(level + 1));
        return tree;
      }

      SyntaxTree
      unary()
      {
        const std::size_t start = skip_blanks();
        if (const std::string_view sign = take({"+", "-"}); !sign.empty())
          return node(start, sign, unary());
        SyntaxTree base = primary();
        return take({"^"}).empty() ? std::move(base) : node(start, "^", std::move(base), unary());
      }

      SyntaxTree
      primary()
      {
        const std::size_t start = skip_blanks();
        // A sign belongs to a number if it follows that number's e.
        const bool is_number =
          start < formula.size() && std::isalpha(letter(start)) == 0 && letter(start) != '_';
        while (place < formula.size() &&
               (std::isalnum(letter(place)) != 0 || letter(place) == '_' || letter(place) == '.' ||
                (is_number && place > start && std::tolower(letter(place - 1)) == 'e')))
          ++place;
        SyntaxTree tree{place > start ? formula.substr(start, place - start) : "(", {}, {}};
        if (!take({"("}).empty())
          {
            do
              tree.operands.push_back(conditional());
            while (!take({","}).empty());
            take({")"});
          }
        tree.text = formula.substr(start, place - start);
        return tree;
      }

      template <typename... Trees>
      SyntaxTree
      node(const std::size_t start, const std::string_view name, Trees &&...operands) const
      {
        SyntaxTree tree{name, {}, formula.substr(start, place - start)};
        (tree.operands.push_back(std::forward<Trees>(operands)), ...);
        return tree;
      }

      unsigned char
      letter(const std::size_t i) const
      {
        return formula[i];
      }

      std::size_t
      skip_blanks()
      {
        while (place < formula.size() && letter(place) <= ' ')
          ++place;
        return place;
      }

      /** Pass over the first of the tokens that comes next, and return it. */
      std::string_view
      take(const std::vector<std::string_view> &tokens)
      {
        skip_blanks();
        for (const std::string_view token : tokens)
          if (formula.substr(place, token.size()) == token)
            {
              place += token.size();
              return token;
            }
        return {};
      }

      const std::string_view formula;
      std::size_t            place = 0;
    };
  } // namespace

  SyntaxTree
  SyntaxTree::parse(const std::string_view formula)
  {
    return SyntaxReader(formula).conditional();
  }

  bool
  SyntaxTree::is_comparison() const
  {
    const auto &names = operators[comparison_level];
    return std::count(names.begin(), names.end(), name) > 0;
  }

  bool
  SyntaxTree::contains(const std::vector<std::string_view> &names) const
  {
    return std::count(names.begin(), names.end(), name) > 0 ||
           std::any_of(operands.begin(), operands.end(),
                       [&](const SyntaxTree &operand) { return operand.contains(names); });
  }
} // namespace DoGIP::applications

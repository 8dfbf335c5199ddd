#ifndef dogip_applications_common_formulas_syntax_tree_h
#define dogip_applications_common_formulas_syntax_tree_h

#include <string>
#include <vector>

namespace DoGIP::applications
{
  /** The structure of a formula, which muParser does not show. */
  struct SyntaxTree
  {
    /** @p formula must be one that muParser has accepted, and must outlive the tree. */
    static SyntaxTree
    parse(std::string_view formula);

    bool
    is_comparison() const;

    /** Whether the name of a variable or a function, or an operator, occurs anywhere. */
    bool
    contains(const std::vector<std::string_view> &names) const;

    /** Call visit(tree) for all subtrees, the operands before their operation. */
    template <typename Visitor>
    void
    for_each(const Visitor &visit) const
    {
      for (const SyntaxTree &operand : operands)
        operand.for_each(visit);
      visit(*this);
    }

    /** The text with that of each operand replaced by rewrite(operand). */
    template <typename Function>
    std::string
    with_operands(const Function &rewrite) const
    {
      std::string result(text);
      for (auto operand = operands.rbegin(); operand != operands.rend(); ++operand)
        result.replace(operand->text.data() - text.data(), operand->text.size(), rewrite(*operand));
      return result;
    }

    /** An operator, a function, a variable or a number. Parentheses are "(", and ?: is "if". */
    std::string_view        name;
    std::vector<SyntaxTree> operands;
    /** The part of the formula that this tree covers. */
    std::string_view text;
  };
} // namespace DoGIP::applications

#endif

#ifndef dogip_internal_fe_constraint_lines_h
#define dogip_internal_fe_constraint_lines_h

#include <deal.II/lac/affine_constraints.h>

namespace DoGIP::internal
{
  /** A copy of a line of an AffineConstraints object, of whichever number type. */
  struct ConstraintLine
  {
    dealii::types::global_dof_index                                 dof;
    std::vector<std::pair<dealii::types::global_dof_index, double>> entries;
    double                                                          inhomogeneity;
  };

  /** Copy all lines of @p constraints, sorted by the constrained DoF. */
  template <typename Number>
  std::vector<ConstraintLine>
  copy_lines(const dealii::AffineConstraints<Number> &constraints)
  {
    std::vector<ConstraintLine> lines;
    for (const auto &line : constraints.get_lines())
      lines.push_back({line.index, {line.entries.begin(), line.entries.end()}, line.inhomogeneity});
    std::sort(lines.begin(), lines.end(),
              [](const ConstraintLine &a, const ConstraintLine &b) { return a.dof < b.dof; });
    return lines;
  }
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_operators_read_dof_handler_h
#define dogip_internal_operators_read_dof_handler_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>

#include "operators/discretization.h"

namespace DoGIP::internal
{
  /** The lines in the order of their DoFs. */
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

  /** Collective. Check deal.II's objects, order the cells and translate their DoFs. */
  template <int dim>
  std::shared_ptr<const Discretization>
  read_dof_handler(const dealii::Mapping<dim>        &mapping,
                   const dealii::DoFHandler<dim>     &dof_handler,
                   const std::vector<ConstraintLine> &constraints);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_dofs_read_dof_handler_h
#define dogip_internal_dofs_read_dof_handler_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>

#include "dofs/discretization.h"

namespace DoGIP::internal
{
  /**
   * Collective. Check deal.II's objects, order the cells and translate their DoFs. The component c
   * of the node i is the DoF i n_components + c, also in the @p constraints. The DoFHandler numbers
   * either the nodes, or with an FESystem all DoFs.
   */
  template <int dim>
  std::shared_ptr<const Discretization>
  read_dof_handler(const dealii::Mapping<dim>        &mapping,
                   const dealii::DoFHandler<dim>     &dof_handler,
                   const std::vector<ConstraintLine> &constraints,
                   unsigned int                       n_components = 1);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fe_relevant_constraints_h
#define dogip_internal_fe_relevant_constraints_h

#include <deal.II/dofs/dof_tools.h>

#include "base/dealii_versions.h"

namespace DoGIP::internal
{
  /** Clear @p constraints, and make room for the locally relevant DoFs and any @p others. */
  template <int dim>
  void
  reinit_for_relevant_dofs(const dealii::DoFHandler<dim>                   &dof_handler,
                           dealii::AffineConstraints<double>               &constraints,
                           const std::set<dealii::types::global_dof_index> &others = {})
  {
    dealii::IndexSet relevant = dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
    relevant.add_indices(others.begin(), others.end());
    relevant.compress();
    reinit_constraints(constraints, dof_handler.locally_owned_dofs(), relevant);
  }
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_dofs_layout_checks_h
#define dogip_internal_dofs_layout_checks_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /** Collective. Throw unless every rank sees a constraint on exactly the DoFs where the owner
   * does. */
  void
  check_constraints_agree(const DoFLayout &layout, const std::vector<bool> &is_constrained);

  /** Collective. Throw unless all cells around an edge or a face order its DoFs alike. */
  void
  check_conformity(const DoFLayout &layout);
} // namespace DoGIP::internal

#endif

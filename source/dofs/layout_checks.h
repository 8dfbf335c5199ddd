#ifndef dogip_internal_dofs_layout_checks_h
#define dogip_internal_dofs_layout_checks_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /**
   * Throw unless all ranks agree on which DoFs are constrained. @p is_idle marks the ghost DoFs
   * that nothing on this rank uses, which are not compared. Collective.
   */
  void
  check_constraints_agree(const DoFLayout         &layout,
                          const std::vector<bool> &is_constrained,
                          const std::vector<bool> &is_idle);

  /** Collective. Throw unless all cells around an edge or a face order its DoFs alike. */
  void
  check_conformity(const DoFLayout &layout);
} // namespace DoGIP::internal

#endif

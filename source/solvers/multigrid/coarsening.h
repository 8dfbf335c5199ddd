#ifndef dogip_internal_solvers_multigrid_coarsening_h
#define dogip_internal_solvers_multigrid_coarsening_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /**
   * Collective. Number the DoFs of a lower degree on the same cells, without a DoFHandler: each
   * coarse node takes its identity and its owner from a fine node on the same entity.
   *
   * Nodes whose components are all fixed are dropped, and those that are constrained to equal
   * another, such as periodic ones, become that one. Single fixed components stay fixed. All other
   * constraints, such as hanging nodes, are set free, which a symmetric V-cycle tolerates.
   */
  std::shared_ptr<const DoFLayout>
  coarsen(const DoFLayout &fine, unsigned int degree);
} // namespace DoGIP::internal

#endif

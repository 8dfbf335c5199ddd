#ifndef dogip_internal_dofs_slots_h
#define dogip_internal_dofs_slots_h

#include "dofs/dof_layout.h"
#include "fe/constraint_lines.h"

namespace DoGIP::internal
{
  /**
   * Collective. Enter constraints in a layout that has its partition, by giving their nodes slots.
   * @param is_idle The ghosts that nothing uses. This rank need not know their constraints.
   * @return For each local DoF the index by which cells must refer to it.
   */
  std::vector<std::uint32_t>
  assign_slots(const std::vector<ConstraintLine> &lines,
               const std::vector<bool>           &is_idle,
               DoFLayout                         &layout);
} // namespace DoGIP::internal

#endif

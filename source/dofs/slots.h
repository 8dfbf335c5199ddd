#ifndef dogip_internal_dofs_slots_h
#define dogip_internal_dofs_slots_h

#include "dofs/dof_layout.h"
#include "fe/constraint_lines.h"

namespace DoGIP::internal
{
  /**
   * Collective. Enter constraints in a layout that has its partition, by giving their nodes slots.
   * @return For each local DoF the index by which cells must refer to it.
   */
  std::vector<std::uint32_t>
  assign_slots(const std::vector<ConstraintLine> &lines, DoFLayout &layout);
} // namespace DoGIP::internal

#endif

#include "dofs/slots.h"

#include "base/collective.h"
#include "dofs/layout_checks.h"

namespace DoGIP::internal
{
  std::vector<std::uint32_t>
  assign_slots(const std::vector<ConstraintLine> &lines,
               const std::vector<bool>           &is_idle,
               DoFLayout                         &layout)
  {
    const Partitioner &partitioner = *layout.partitioner;
    const auto         is_local    = [&](const GlobalIndex dof) {
      return partitioner.in_local_range(dof) || partitioner.is_ghost_entry(dof);
    };
    std::vector<const ConstraintLine *> line_of(layout.n_local, nullptr);
    std::vector<bool>                   is_constrained(layout.n_local),
      has_slots(layout.n_local / layout.n_components);
    for (const ConstraintLine &line : lines)
      if (is_local(line.dof) && !is_idle[partitioner.global_to_local(line.dof)])
        {
          const std::uint32_t dof = partitioner.global_to_local(line.dof);
          line_of[dof]            = &line;
          is_constrained[dof] = has_slots[dof / layout.n_components] = true;
        }

    std::vector<std::uint32_t> index_of(layout.n_local);
    std::iota(index_of.begin(), index_of.end(), 0U);
    const auto add_slot = [&](const std::uint32_t dof) {
      const std::uint32_t slot = index_of[dof] = layout.zero_slot();
      layout.slot_dofs.push_back(dof);
      layout.aliases.push_back(!is_constrained[dof]);
      if (!is_constrained[dof])
        return layout.links.push_back({slot, dof, 1});
      for (const auto &[master, weight] : line_of[dof]->entries)
        {
          if (!is_local(master) || is_constrained[partitioner.global_to_local(master)])
            fail("The DoF ", line_of[dof]->dof,
                 " is constrained to one that is constrained itself. Call close() on the "
                 "constraints first.");
          layout.links.push_back({slot, partitioner.global_to_local(master), weight});
        }
    };
    collectively(layout.communicator(), [&] {
      for (std::uint32_t node = 0; node < has_slots.size(); ++node)
        for (unsigned int c = 0; c < layout.n_components && has_slots[node]; ++c)
          add_slot(node * layout.n_components + c);
    });
    check_constraints_agree(layout, is_constrained, is_idle);
    return index_of;
  }
} // namespace DoGIP::internal

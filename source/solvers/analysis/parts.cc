#include "solvers/analysis/parts.h"

namespace DoGIP::internal
{
  namespace
  {
    constexpr double held_label = -1;

    /** Join the indices that are equal in a piecewise constant function, or zero like zero_slot().
     */
    UnionFind
    connect(const DoFLayout                                    &layout,
            const std::function<Parts::Coupling(unsigned int)> &coupling_of_cell,
            std::vector<std::uint8_t>                          &is_used)
    {
      const std::uint32_t ground = layout.zero_slot();
      UnionFind           sets(layout.n_indices());
      for (std::uint32_t zero = ground; zero < layout.n_indices(); ++zero)
        sets.unite(ground, zero);
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        if (const Parts::Coupling coupling = coupling_of_cell(cell);
            coupling != Parts::Coupling::none)
          for (unsigned int c = 0; c < layout.n_components; ++c)
            {
              const std::uint32_t first =
                coupling == Parts::Coupling::holds ? ground : sets.find(layout.index(cell, 0, c));
              for (unsigned int node = 0; node < layout.basis->size(); ++node)
                {
                  const std::uint32_t index = layout.index(cell, node, c);
                  sets.unite(first, index);
                  is_used[index] = 1;
                }
            }
      for (std::uint32_t slot = layout.n_local; slot < ground; ++slot)
        {
          // A constraint admits a constant only if its weights sum to one.
          double total = 0;
          layout.expand(slot,
                        [&](std::uint32_t /*master*/, const double weight) { total += weight; });
          sets.unite(slot, layout.dof(slot));
          if (std::abs(total - 1) > 1e-10)
            sets.unite(slot, ground);
          else
            layout.expand(slot, [&](const std::uint32_t master, double /*weight*/) {
              sets.unite(slot, master);
              is_used[master] |= is_used[slot];
            });
        }
      return sets;
    }
  } // namespace

  void
  spread_labels(const DoFLayout &layout, UnionFind &sets, std::vector<double> &labels)
  {
    std::vector<double> set_labels(layout.n_local, no_label);
    const auto          lower = [&](const std::uint32_t dof, const double label) {
      double &known = set_labels[sets.find(dof)];
      return label < std::exchange(known, std::min(known, label));
    };
    for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
      lower(dof, labels[dof]);

    DistributedVector<double> shared;
    if (layout.partitioner->n_mpi_processes() > 1)
      shared.reinit(layout.partitioner);
    for (int changed = shared.size() > 0 ? 1 : 0; changed == 1;
         changed     = dealii::Utilities::MPI::max(changed, layout.communicator()))
      {
            shared.zero_out_ghost_values();
            for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
          shared.local_element(dof) = set_labels[sets.find(dof)];
        shared.compress(dealii::VectorOperation::min);
            shared.update_ghost_values();
            changed = 0;
            for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
          changed |= lower(dof, std::as_const(shared).local_element(dof));
      }
    for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
      labels[dof] = set_labels[sets.find(dof)];
  }

  Parts::Parts(const DoFLayout                             &layout,
               const std::function<Coupling(unsigned int)> &coupling_of_cell,
               const std::vector<double>                   &diagonal)
    : communicator(layout.communicator())
  {
    std::vector<std::uint8_t> is_used(layout.n_indices(), 0);
    UnionFind                 sets = connect(layout, coupling_of_cell, is_used);
    std::vector<bool>         is_free(layout.n_local, true);
    for (std::size_t slot = 0; slot < layout.slot_dofs.size(); ++slot)
      is_free[layout.slot_dofs[slot]] = layout.aliases[slot];

    // Ghosts come last, since only the owner knows a diagonal entry.
    constexpr int last_priority = 4096;
    const auto    priority      = [&](const std::uint32_t dof) {
      return dof < layout.n_owned && diagonal[dof] > 0 ?
                       last_priority / 2 - std::ilogb(diagonal[dof]) :
                       last_priority;
    };
    const std::uint32_t ground = sets.find(layout.zero_slot());
    std::vector<double> labels(layout.n_local, no_label);
    for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
      if (sets.find(dof) == ground)
        labels[dof] = held_label;
      else if (is_used[dof] == 1 && is_free[dof])
        labels[dof] = make_label(priority(dof), layout.partitioner->local_to_global(dof));
    spread_labels(layout, sets, labels);

    const auto floats = [&](const std::uint32_t dof) {
      return labels[dof] != held_label && labels[dof] != no_label;
    };
    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      if (floats(dof) && labelled_dof(labels[dof]) == layout.partitioner->local_to_global(dof))
        roots.push_back(labelled_dof(labels[dof]));
    roots = dealii::Utilities::MPI::compute_set_union(roots, communicator);
    std::sort(roots.begin(), roots.end());

    part_of.assign(roots.empty() ? 0 : layout.n_local, no_part);
    for (std::uint32_t dof = 0; dof < part_of.size(); ++dof)
      if (floats(dof))
        {
          part_of[dof] =
            std::lower_bound(roots.begin(), roots.end(), labelled_dof(labels[dof])) - roots.begin();
          if (dof < layout.n_owned && is_free[dof])
            members.emplace_back(dof, part_of[dof]);
        }
  }
} // namespace DoGIP::internal

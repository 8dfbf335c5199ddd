#include "solvers/multigrid/cluster_solver.h"

#include <unordered_map>
#include <unordered_set>

#include "base/collective.h"
#include "operators/distributed_rows.h"
#include "solvers/factors/sparse_factors.h"

namespace DoGIP::internal
{
  namespace
  {

    /** Grow disjoint groups of touching cells, breadth first, and return their global DoFs. */
    std::vector<DoFList>
    grow_cores(const DoFLayout &layout, const std::vector<unsigned int> &cells)
    {
      // Larger groups would need fewer iterations, but their factors grow faster than they do.
      const std::size_t target_size = layout.basis->dim == 2 ? 64 : 128;
      std::unordered_map<std::uint32_t, std::vector<unsigned int>> cells_at;
      for (const unsigned int cell : cells)
        layout.for_each_dof(cell, [&](const CellDoF &own) { cells_at[own.dof].push_back(cell); });

      std::vector<bool>    is_taken(layout.n_cells, false);
      std::vector<DoFList> cores;
      for (const unsigned int seed : cells)
        if (!is_taken[seed])
          {
            is_taken[seed]                  = true;
            std::vector<unsigned int> group = {seed};
            DoFList                   dofs;
            for (std::size_t i = 0; i < group.size(); ++i)
              layout.for_each_dof(group[i], [&](const CellDoF &own) {
                dofs.push_back(layout.partitioner->local_to_global(own.dof));
                for (const unsigned int neighbour : cells_at[own.dof])
                  if (group.size() < target_size && !is_taken[neighbour])
                    {
                      is_taken[neighbour] = true;
                      group.push_back(neighbour);
                    }
              });
            make_unique_list(dofs);
            if (!dofs.empty())
              cores.push_back(std::move(dofs));
          }
      return cores;
    }

    DoFList
    merged(const std::vector<DoFList> &lists)
    {
      DoFList all;
      for (const DoFList &list : lists)
        all.insert(all.end(), list.begin(), list.end());
      make_unique_list(all);
      return all;
    }

    /** Collective. Make @p reach a layout without cells, whose ghosts are the listed DoFs. */
    void
    reach_out(const DoFLayout &layout, const DoFList &dofs, DoFLayout &reach)
    {
      DoFList ghosts;
      std::copy_if(dofs.begin(), dofs.end(), std::back_inserter(ghosts),
                   [&](const GlobalIndex dof) { return !layout.partitioner->in_local_range(dof); });
      reach.set_partition(layout.partitioner->locally_owned_range(), std::move(ghosts),
                          layout.communicator());
    }

    /** Collective. The local DoFs that any rank has listed. */
    std::vector<bool>
    select_dofs(const DoFLayout &layout, const DoFList &dofs)
    {
      DoFLayout reach;
      reach_out(layout, dofs, reach);
      std::vector<double> marks(layout.n_owned, 0.);
      Halo<double>        far(reach), near(layout);
      for (const GlobalIndex dof : dofs)
        far.at(marks.data(), reach.partitioner->global_to_local(dof)) = 1;
      far.add(marks.data(), Slots::plain);
      near.read(marks.data(), Slots::plain);
      // An empty selection would stand for all DoFs.
      std::vector<bool> selected(layout.n_local + 1);
      for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
        selected[dof] = near.at(marks.data(), dof) > 0;
      return selected;
    }

    /** Collective. Add the DoFs that the matrix couples to each list, also those of other ranks. */
    void
    add_overlap(const DoFLayout &layout, const OwnedRows &matrix, std::vector<DoFList> &lists)
    {
      const ImportedRows rows(layout, matrix, merged(lists));
      for (DoFList &list : lists)
        {
          std::unordered_set<GlobalIndex> wider;
          for (const GlobalIndex row : list)
            rows.for_each_entry(
              row, [&](const GlobalIndex column, double /*value*/) { wider.insert(column); });
          list.assign(wider.begin(), wider.end());
          std::sort(list.begin(), list.end());
        }
    }
  } // namespace

  /** Several clusters, as the diagonal blocks of one matrix. A call of MUMPS costs more than a
   * small cluster does. */
  struct ClusterSolver::Group
  {
    /** Take lists from the back of @p lists, until there are none or the group is large enough. */
    Group(std::vector<DoFList> &lists, const ImportedRows &rows, const Partitioner &reach)
    {
      constexpr std::size_t target_size = 20000;
      SymmetricEntries      entries;
      for (; !lists.empty() && dofs.size() < target_size; lists.pop_back())
        add_block(lists.back(), rows, reach, entries);
      factors.emplace(MPI_COMM_SELF, SparseFactors::Rows{0, int(dofs.size())}, std::move(entries));
    }

    void
    add_block(const DoFList      &list,
              const ImportedRows &rows,
              const Partitioner  &reach,
              SymmetricEntries   &entries)
    {
      const int first = dofs.size();
      for (auto row = list.begin(); row != list.end(); ++row)
        {
          dofs.push_back(reach.global_to_local(*row));
          // The columns of a row ascend, as the list does.
          auto found = list.begin();
          rows.for_each_entry(*row, [&](const GlobalIndex column, const double value) {
            if (column <= *row && *found < column)
              found = std::lower_bound(found, row, column);
            // The row of a DoF in a hole is empty.
            if (*found == column)
              entries.add(dofs.size() - 1, first + (found - list.begin()),
                          column == *row && value == 0 ? 1 : value);
            if (*found == column && found != row)
              ++found;
          });
        }
    }

    std::vector<std::uint32_t>   dofs;
    std::optional<SparseFactors> factors;
  };

  ClusterSolver::ClusterSolver(const CellOperator<double>      &cell_operator,
                               const std::vector<unsigned int> &cells,
                               const std::vector<DoFList>      &patches,
                               const double                     margin)
  {
    const DoFLayout        &layout = cell_operator.layout();
    std::vector<DoFList>    lists  = grow_cores(layout, cells);
    const std::vector<bool> selected =
      select_dofs(layout, merged({merged(lists), merged(patches)}));
    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      if (selected[dof])
        covered.push_back(dof);

    const double    shift = rounding_of_cell_matrices(layout.basis->degree) * margin;
    const OwnedRows matrix =
      sum_over_ranks(layout, assemble_local_rows(cell_operator, selected, shift));
    add_overlap(layout, matrix, lists);
    lists.insert(lists.end(), patches.begin(), patches.end());
    const DoFList      dofs = merged(lists);
    const ImportedRows rows(layout, matrix, dofs);

    reach_out(layout, dofs, reach);
    src_halo = std::make_unique<Halo<double>>(reach);
    dst_halo = std::make_unique<Halo<double>>(reach);
    collectively(layout.communicator(), [&] {
      while (!lists.empty())
        groups.push_back(std::make_shared<Group>(lists, rows, *reach.partitioner));
    });
  }

  void
  ClusterSolver::apply(double *dst, const double *src) const
  {
    src_halo->read(src, Slots::resolved);
    dst_halo->clear();
    for (const std::uint32_t dof : covered)
      dst[dof] = 0;
    std::vector<double> values;
    for (const auto &group : groups)
      {
        values.resize(group->dofs.size());
        std::transform(group->dofs.begin(), group->dofs.end(), values.begin(),
                       [&](const std::uint32_t dof) { return src_halo->at(src, dof); });
        group->factors->solve(values.data(), values.data());
        for (std::size_t i = 0; i < values.size(); ++i)
          dst_halo->at(dst, group->dofs[i]) += values[i];
      }
    dst_halo->add(dst, Slots::resolved);
  }
} // namespace DoGIP::internal

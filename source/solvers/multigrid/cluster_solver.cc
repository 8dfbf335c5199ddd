#include "solvers/multigrid/cluster_solver.h"

#include <unordered_map>
#include <unordered_set>

#include "base/collective.h"
#include "operators/distributed_rows.h"
#include "solvers/analysis/small_factors.h"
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

    /** The lower triangle of a matrix on a list of its DoFs. */
    SymmetricEntries
    extract_block(const DoFList &list, const ImportedRows &rows)
    {
      SymmetricEntries entries;
      for (auto row = list.begin(); row != list.end(); ++row)
        rows.for_each_entry(*row, [&](const GlobalIndex column, const double value) {
          if (const auto found = column <= *row ? std::lower_bound(list.begin(), row, column) : row;
              *found == column)
            // The row of a DoF in a hole is empty.
            entries.add(row - list.begin(), found - list.begin(),
                        column == *row && value == 0 ? 1 : value);
        });
      return entries;
    }

    /** The inverse of a block with @p n rows, by the factors that are the faster at its size. */
    LinearMap
    invert_block(SymmetricEntries entries, const int n)
    {
      // From here on the supernodes save more in the setup than they cost in a hundred solves.
      constexpr int large_size = 6000;
      if (n >= large_size)
        return [factors = std::make_shared<SparseFactors>(MPI_COMM_SELF, SparseFactors::Rows{0, n},
                                                          std::move(entries))](
                 double *dst, const double *src) { factors->solve(dst, src); };

      std::vector<Eigen::Triplet<double>> triplets;
      triplets.reserve(entries.values.size());
      for (std::size_t i = 0; i < entries.values.size(); ++i)
        triplets.emplace_back(entries.rows[i], entries.columns[i], entries.values[i]);
      Eigen::SparseMatrix<double> block(n, n);
      block.setFromTriplets(triplets.begin(), triplets.end());
      const auto factors = std::make_shared<SmallFactors>();
      if (!factorize_definite(block, *factors))
        throw_indefinite();
      return [factors, n](double *dst, const double *src) {
        Eigen::Map<Eigen::VectorXd>(dst, n) =
          factors->solve(Eigen::Map<const Eigen::VectorXd>(src, n));
      };
    }
  } // namespace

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
      for (const DoFList &list : lists)
        {
          Cluster &cluster = clusters.emplace_back(
            Cluster{{}, invert_block(extract_block(list, rows), list.size())});
          for (const GlobalIndex dof : list)
            cluster.dofs.push_back(reach.partitioner->global_to_local(dof));
        }
    });
  }

  void
  ClusterSolver::apply(double *dst, const double *src) const
  {
    src_halo->read(src, Slots::resolved);
    dst_halo->clear();
    for (const std::uint32_t dof : covered)
      dst[dof] = 0;
    std::vector<double> rhs, solution;
    for (const Cluster &cluster : clusters)
      {
        rhs.resize(cluster.dofs.size());
        solution.resize(rhs.size());
        std::transform(cluster.dofs.begin(), cluster.dofs.end(), rhs.begin(),
                       [&](const std::uint32_t dof) { return src_halo->at(src, dof); });
        cluster.inverse(solution.data(), rhs.data());
        for (std::size_t i = 0; i < solution.size(); ++i)
          dst_halo->at(dst, cluster.dofs[i]) += solution[i];
      }
    dst_halo->add(dst, Slots::resolved);
  }
} // namespace DoGIP::internal

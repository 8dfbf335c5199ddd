#include "solvers/multigrid/cluster_solver.h"

#include <unordered_map>
#include <unordered_set>

#include "base/collective.h"
#include "operators/distributed_rows.h"
#include "solvers/analysis/sparse_factors.h"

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

  struct ClusterSolver::Cluster
  {
    Cluster(const DoFList &list, const ImportedRows &rows, const Partitioner &reach)
    {
      Eigen::SparseMatrix<double> block(list.size(), list.size());
      {
        std::vector<Eigen::Triplet<double>> lower_triangle;
        for (auto row = list.begin(); row != list.end(); ++row)
          {
            dofs.push_back(reach.global_to_local(*row));
            rows.for_each_entry(*row, [&](const GlobalIndex column, const double value) {
              if (const auto found =
                    column <= *row ? std::lower_bound(list.begin(), row, column) : row;
                  *found == column)
                // The row of a DoF in a hole is empty.
                lower_triangle.emplace_back(row - list.begin(), found - list.begin(),
                                            column == *row && value == 0 ? 1 : value);
            });
          }
        block.setFromTriplets(lower_triangle.begin(), lower_triangle.end());
      }
      if (!factorize_definite(block, factors))
        fail(
          "The matrix is not positive definite on a group of cut cells. Give each phase a positive "
          "coefficient, and any quadrature of your own positive weights.");
    }

    std::vector<std::uint32_t> dofs;
    SparseFactors              factors;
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
      for (const DoFList &list : lists)
        clusters.push_back(std::make_shared<Cluster>(list, rows, *reach.partitioner));
    });
  }

  void
  ClusterSolver::apply(double *dst, const double *src) const
  {
    src_halo->read(src, Slots::resolved);
    dst_halo->clear();
    for (const std::uint32_t dof : covered)
      dst[dof] = 0;
    Eigen::VectorXd rhs, solution;
    for (const auto &cluster : clusters)
      {
        rhs.resize(cluster->dofs.size());
        std::transform(cluster->dofs.begin(), cluster->dofs.end(), rhs.data(),
                       [&](const std::uint32_t dof) { return src_halo->at(src, dof); });
        solution = cluster->factors.solve(rhs);
        for (std::size_t i = 0; i < cluster->dofs.size(); ++i)
          dst_halo->at(dst, cluster->dofs[i]) += solution[i];
      }
    dst_halo->add(dst, Slots::resolved);
  }
} // namespace DoGIP::internal

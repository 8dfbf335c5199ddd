#include "operators/assembly.h"

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The selected, unconstrained DoFs on which the nodes of each cell depend. */
    class CellDoFs
    {
    public:
      CellDoFs(const DoFLayout &layout, const std::vector<bool> &selected)
        : layout(layout)
        , selected(selected)
      {}

      /** Call visit(node, local DoF, weight). */
      template <typename Visitor>
      void
      for_each(const unsigned int cell, const Visitor &visit) const
      {
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          layout.expand(layout.index(cell, node),
                        [&](const std::uint32_t dof, const double weight) {
                          if (selected.empty() || selected[dof])
                            visit(node, dof, weight);
                        });
      }

    private:
      const DoFLayout         &layout;
      const std::vector<bool> &selected;
    };

    SparseRows
    make_pattern(const DoFLayout &layout, const CellDoFs &cell_dofs)
    {
      // The cells of each DoF, by a counting sort.
      std::vector<std::size_t> starts(layout.n_local + 2, 0);
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        cell_dofs.for_each(cell, [&](unsigned int /*node*/, const std::uint32_t dof,
                                     double /*weight*/) { ++starts[dof + 2]; });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<std::uint32_t> cells(starts.back());
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        cell_dofs.for_each(cell, [&](unsigned int /*node*/, const std::uint32_t dof,
                                     double /*weight*/) { cells[starts[dof + 1]++] = cell; });

      SparseRows                 rows;
      std::vector<std::uint32_t> last_row(layout.n_local, layout.n_local);
      for (std::uint32_t row = 0; row < layout.n_local; ++row)
        {
          for (std::size_t i = starts[row]; i < starts[row + 1]; ++i)
            cell_dofs.for_each(
              cells[i], [&](unsigned int /*node*/, const std::uint32_t column, double /*weight*/) {
                if (std::exchange(last_row[column], row) != row)
                  rows.columns.push_back(column);
              });
          std::sort(rows.columns.begin() + rows.starts.back(), rows.columns.end());
          rows.starts.push_back(rows.columns.size());
        }
      rows.values.resize(rows.columns.size());
      return rows;
    }

    SparseRows
    sum_cell_matrices(const CellOperator<double> &cell_operator,
                      const std::vector<bool>    &selected,
                      const double                shift)
    {
      struct Entry
      {
        std::uint32_t dof, node;
        double        weight;
      };

      const DoFLayout &layout = cell_operator.layout();
      const CellDoFs   cell_dofs(layout, selected);
      SparseRows       rows = make_pattern(layout, cell_dofs);

      const std::size_t  n = layout.basis->size();
      LargeArray<double> matrices;
      unsigned int       batch = layout.n_batches();
      std::vector<Entry> entries;
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        {
          entries.clear();
          cell_dofs.for_each(
            cell, [&](const unsigned int node, const std::uint32_t dof, const double weight) {
              entries.push_back({dof, node, weight});
            });
          std::sort(entries.begin(), entries.end(),
                    [](const Entry &a, const Entry &b) { return a.dof < b.dof; });
          if (!entries.empty() && std::exchange(batch, cell / batch_size) != cell / batch_size)
            cell_operator.compute_cell_matrices(batch, matrices);
          const auto entry = [&](const std::size_t i, const std::size_t j) -> double & {
            return matrices[(i * n + j) * batch_size + cell % batch_size];
          };
          double largest = 0;
          for (std::size_t i = 0; i < n && !entries.empty(); ++i)
            largest = std::max(largest, entry(i, i));
          for (std::size_t i = 0; i < n && !entries.empty(); ++i)
            entry(i, i) += shift * largest;
          for (const Entry &row : entries)
            {
              std::size_t place = rows.starts[row.dof];
              for (const Entry &column : entries)
                {
                  while (rows.columns[place] != column.dof)
                    ++place;
                  rows.values[place] += row.weight * column.weight * entry(row.node, column.node);
                }
            }
        }
      return rows;
    }

  } // namespace

  SparseRows
  assemble_local_rows(const CellOperator<double> &cell_operator,
                      const std::vector<bool>    &selected,
                      const double                shift)
  {
    SparseRows rows;
    collectively(cell_operator.layout().communicator(),
                 [&] { rows = sum_cell_matrices(cell_operator, selected, shift); });
    return rows;
  }

} // namespace DoGIP::internal

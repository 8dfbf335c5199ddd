#include "operators/assembly.h"

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {

    /** Call visit(CellDoF) for the DoFs of a cell that are @p selected, or for all if none is. */
    template <typename Visitor>
    void
    for_selected(const DoFLayout         &layout,
                 const std::vector<bool> &selected,
                 const unsigned int       cell,
                 const Visitor           &visit)
    {
      layout.for_each_dof(cell, [&](const CellDoF &own) {
        if (selected.empty() || selected[own.dof])
          visit(own);
      });
    }

    SparseRows
    make_pattern(const DoFLayout &layout, const std::vector<bool> &selected)
    {
      // The cells of each DoF, by a counting sort.
      std::vector<std::size_t> starts(layout.n_local + 2, 0);
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        for_selected(layout, selected, cell, [&](const CellDoF &row) { ++starts[row.dof + 2]; });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<std::uint32_t> cells(starts.back());
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        for_selected(layout, selected, cell,
                     [&](const CellDoF &row) { cells[starts[row.dof + 1]++] = cell; });

      SparseRows                 rows;
      std::vector<std::uint32_t> last_row(layout.n_local, layout.n_local);
      for (std::uint32_t row = 0; row < layout.n_local; ++row)
        {
          for (std::size_t i = starts[row]; i < starts[row + 1]; ++i)
            for_selected(layout, selected, cells[i], [&](const CellDoF &column) {
              if (std::exchange(last_row[column.dof], row) != row)
                rows.columns.push_back(column.dof);
            });
          std::sort(rows.columns.begin() + rows.starts.back(), rows.columns.end());
          rows.end_row();
        }
      rows.values.resize(rows.columns.size());
      return rows;
    }

  } // namespace

  SparseRows
  assemble_local_rows(const CellOperator<double> &cell_operator,
                      const std::vector<bool>    &selected,
                      const double                shift)
  {
    SparseRows       rows;
    const DoFLayout &layout = cell_operator.layout();
    collectively(layout.communicator(), [&] {
      rows = make_pattern(layout, selected);

      const std::size_t    n = cell_operator.n_cell_rows();
      LargeArray<double>   matrices;
      unsigned int         batch = layout.n_batches();
      std::vector<CellDoF> entries;
      for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
        {
          entries.clear();
          for_selected(layout, selected, cell, [&](const CellDoF &dof) { entries.push_back(dof); });
          std::sort(entries.begin(), entries.end(),
                    [](const CellDoF &a, const CellDoF &b) { return a.dof < b.dof; });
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
          for (const CellDoF &row : entries)
            {
              std::size_t place = rows.starts[row.dof];
              for (const CellDoF &column : entries)
                {
                  while (rows.columns[place] != column.dof)
                    ++place;
                  if (cell_operator.couples(row.component, column.component))
                    rows.values[place] +=
                      row.weight * column.weight *
                      entry(cell_operator.cell_row(row.node, row.component),
                            cell_operator.cell_row(column.node, column.component));
                }
            }
        }
    });
    return rows;
  }

} // namespace DoGIP::internal

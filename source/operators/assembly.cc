#include "operators/assembly.h"

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Assembles the rows of a rank. The components of a node mostly lie in the same cells, and so
     * share the search for their columns. */
    class Assembler
    {
    public:
      Assembler(const CellOperator<double> &cell_operator,
                const std::vector<bool>    &selected,
                const Triangles             triangles)
        : cell_operator(cell_operator)
        , layout(cell_operator.layout())
        , selected(selected)
        , is_lower(triangles == Triangles::lower)
        , repeats_last_row(layout.n_local, false)
      {
        make_pattern();
      }

      /** Add the matrix of a cell, with its diagonal raised by @p shift times its largest entry. */
      void
      add_cell(const unsigned int cell, const double shift)
      {
        entries.clear();
        for_selected(cell, [&](const CellDoF &own) {
          entries.push_back({own.dof,
                             std::uint32_t(cell_operator.cell_row(own.node, own.component)),
                             own.component, own.weight});
        });
        if (entries.empty())
          return;
        std::sort(entries.begin(), entries.end(),
                  [](const Entry &a, const Entry &b) { return a.dof < b.dof; });
        if (std::exchange(batch, cell / batch_size) != cell / batch_size)
          cell_operator.compute_cell_matrices(batch, matrices);

        const std::size_t n       = cell_operator.n_cell_rows();
        double *const     matrix  = &matrices[cell % batch_size];
        double            largest = 0;
        for (std::size_t i = 0; i < n; ++i)
          largest = std::max(largest, matrix[i * (n + 1) * batch_size]);
        for (std::size_t i = 0; i < n; ++i)
          matrix[i * (n + 1) * batch_size] += shift * largest;

        offsets.clear();
        for (const Entry &row : entries)
          {
            find_offsets(row.dof);
            double *const       values = &rows.values[rows.starts[row.dof]];
            const double *const own    = matrix + row.cell_row * n * batch_size;
            for (std::size_t j = 0; j < offsets.size(); ++j)
              if (const Entry &column = entries[j];
                  cell_operator.couples(row.component, column.component))
                values[offsets[j]] +=
                  row.weight * column.weight * own[std::size_t(column.cell_row) * batch_size];
          }
      }

      SparseRows rows;

    private:
      /** A CellDoF, with its row in the cell's matrix. */
      struct Entry
      {
        std::uint32_t dof, cell_row, component;
        double        weight;
      };

      /** Call visit(CellDoF) for the DoFs of a cell that are selected, or for all if the selection
       * is empty. */
      template <typename Visitor>
      void
      for_selected(const unsigned int cell, const Visitor &visit) const
      {
        layout.for_each_dof(cell, [&](const CellDoF &own) {
          if (selected.empty() || selected[own.dof])
            visit(own);
        });
      }

      void
      make_pattern()
      {
        // The DoFs of each cell, and from them the cells of each DoF by a counting sort.
        LargeArray<std::uint32_t> dofs;
        LargeArray<std::size_t>   dof_starts = {0}, starts(layout.n_local + 2, 0);
        dofs.reserve(std::size_t(layout.n_cells) * layout.basis->size() * layout.n_components);
        dof_starts.reserve(layout.n_cells + 1);
        for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
          {
            for_selected(cell,
                         [&](const CellDoF &own) { ++starts[dofs.emplace_back(own.dof) + 2]; });
            dof_starts.push_back(dofs.size());
          }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        LargeArray<std::uint32_t> cells(dofs.size());
        for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
          for (std::size_t i = dof_starts[cell]; i < dof_starts[cell + 1]; ++i)
            cells[starts[dofs[i] + 1]++] = cell;

        std::vector<std::uint32_t> last_row(layout.n_local, layout.n_local), columns;
        for (std::uint32_t row = 0; row < layout.n_local; ++row)
          {
            const auto first = cells.begin() + starts[row], last = cells.begin() + starts[row + 1];
            repeats_last_row[row] =
              row > 0 && std::equal(first, last, cells.begin() + starts[row - 1], first);
            if (!repeats_last_row[row])
              {
                columns.clear();
                for (auto cell = first; cell != last; ++cell)
                  for (std::size_t i = dof_starts[*cell]; i < dof_starts[*cell + 1]; ++i)
                    if (std::exchange(last_row[dofs[i]], row) != row)
                      columns.push_back(dofs[i]);
                std::sort(columns.begin(), columns.end());
              }
            rows.columns.insert(rows.columns.end(), columns.begin(),
                                is_lower ? std::upper_bound(columns.begin(), columns.end(), row) :
                                           columns.end());
            rows.end_row();
          }
        rows.values.resize(rows.columns.size());
      }

      /** Let the offsets tell where the entries of the present cell lie in a row. They hold those
       * of the cell's last row. */
      void
      find_offsets(const std::uint32_t row)
      {
        if (!repeats_last_row[row])
          offsets.clear();
        const std::uint32_t *const columns = &rows.columns[rows.starts[row]];
        std::uint32_t              offset  = offsets.empty() ? 0 : offsets.back();
        for (std::size_t j = offsets.size();
             j < entries.size() && (!is_lower || entries[j].dof <= row); ++j)
          {
            while (columns[offset] != entries[j].dof)
              ++offset;
            offsets.push_back(offset);
          }
      }

      const CellOperator<double> &cell_operator;
      const DoFLayout            &layout;
      const std::vector<bool>    &selected;
      const bool                  is_lower;
      /** Whether a row lies in the same cells as the one before it, and so has its columns. */
      std::vector<bool> repeats_last_row;

      /** The batch whose matrices are at hand. */
      unsigned int       batch = layout.n_batches();
      LargeArray<double> matrices;
      /** The DoFs of the present cell in ascending order, and their places in the present row. */
      std::vector<Entry>         entries;
      std::vector<std::uint32_t> offsets;
    };
  } // namespace

  SparseRows
  assemble_local_rows(const CellOperator<double> &cell_operator,
                      const std::vector<bool>    &selected,
                      const double                shift,
                      const Triangles             triangles)
  {
    SparseRows rows;
    collectively(cell_operator.layout().communicator(), [&] {
      Assembler assembler(cell_operator, selected, triangles);
      for (unsigned int cell = 0; cell < cell_operator.layout().n_cells; ++cell)
        assembler.add_cell(cell, shift);
      rows = std::move(assembler.rows);
    });
    return rows;
  }
} // namespace DoGIP::internal

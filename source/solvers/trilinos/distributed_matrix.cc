#include "solvers/trilinos/distributed_matrix.h"

#include <Epetra_FECrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_Map.h>

#include "base/collective.h"

namespace DoGIP::internal
{
  std::shared_ptr<Epetra_CrsMatrix>
  make_distributed_matrix(const DoFLayout &layout, const SparseRows &rows)
  {
    const Partitioner &partitioner = *layout.partitioner;
    DOGIP_REQUIRE(dealii::Utilities::MPI::max(rows.values.size(), layout.communicator()) <
                    std::numeric_limits<int>::max(),
                  "The matrix has more than 2^31 entries on one rank, which Trilinos cannot hold. "
                  "Use more ranks.");
    std::vector<TrilinosIndex> global(layout.n_local);
    std::vector<int>           lengths(layout.n_local + 1);
    for (std::uint32_t row = 0; row < layout.n_local; ++row)
      {
        global[row]  = partitioner.local_to_global(row);
        lengths[row] = rows.starts[row + 1] - rows.starts[row];
      }

    auto matrix = std::make_shared<Epetra_FECrsMatrix>(
      Copy, partitioner.locally_owned_range().make_trilinos_map(layout.communicator(), false),
      lengths.data());
    std::vector<TrilinosIndex> columns;
    int                        status = 0;
    const auto                 insert = [&](const std::uint32_t row, const double *values) {
      status =
        std::min(status, matrix->InsertGlobalValues(1, &global[row], columns.size(), columns.data(),
                                                                    values, Epetra_FECrsMatrix::ROW_MAJOR));
    };
    collectively(layout.communicator(), [&] {
      for (std::uint32_t row = 0; row < layout.n_local; ++row)
        {
          columns.clear();
          for (std::size_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i)
            columns.push_back(global[rows.columns[i]]);
          if (!columns.empty())
            insert(row, &rows.values[rows.starts[row]]);
        }
      layout.for_owned_constrained([&](const std::uint32_t row) {
        const double one = 1;
        columns          = {global[row]};
        insert(row, &one);
      });
    });
    status = dealii::Utilities::MPI::min(std::min(status, matrix->GlobalAssemble()),
                                         layout.communicator());
    AssertThrow(status == 0,
                dealii::ExcMessage(concatenate("Epetra failed with the code ", status, '.')));
    return matrix;
  }

  ImportedRows::ImportedRows(const DistributedMatrix &matrix, const std::vector<GlobalIndex> &dofs)
  {
    const std::vector<TrilinosIndex> numbers(dofs.begin(), dofs.end());
    const Epetra_Map map(TrilinosIndex(-1), numbers.size(), numbers.data(), 0, matrix.Comm());
    rows             = std::make_shared<Epetra_CrsMatrix>(Copy, map, 0);
    const int status = rows->Import(matrix, Epetra_Import(map, matrix.RowMap()), Insert);
    AssertThrow(status >= 0, dealii::ExcMessage("Epetra failed to import rows."));
  }

  void
  ImportedRows::for_each_entry(const GlobalIndex                               row,
                               const std::function<void(GlobalIndex, double)> &visit) const
  {
    int            length  = 0;
    double        *values  = nullptr;
    TrilinosIndex *columns = nullptr;
    rows->ExtractGlobalRowView(TrilinosIndex(row), length, values, columns);
    for (int i = 0; i < length; ++i)
      visit(columns[i], values[i]);
  }
} // namespace DoGIP::internal

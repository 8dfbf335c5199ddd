#ifndef dogip_internal_solvers_trilinos_distributed_matrix_h
#define dogip_internal_solvers_trilinos_distributed_matrix_h

#include <deal.II/base/types.h>

#include "operators/assembly.h"

// NOLINTNEXTLINE(readability-identifier-naming): Trilinos' name.
class Epetra_CrsMatrix;

namespace DoGIP::internal
{
  /** An assembled matrix on all ranks. Other folders only pass it around. */
  using DistributedMatrix = Epetra_CrsMatrix;
  using TrilinosIndex     = dealii::TrilinosWrappers::types::int_type;

  /** Collective. Sum the rows of all ranks, and put 1 on the diagonal of constrained DoFs. */
  std::shared_ptr<DistributedMatrix>
  make_distributed_matrix(const DoFLayout &layout, const SparseRows &rows);

  /** Local copies of some rows of a distributed matrix, whichever ranks own them. */
  class ImportedRows
  {
  public:
    /** Collective. */
    ImportedRows(const DistributedMatrix &matrix, const std::vector<GlobalIndex> &dofs);

    /** Call visit(global column, value) for a row that was imported. */
    void
    for_each_entry(GlobalIndex row, const std::function<void(GlobalIndex, double)> &visit) const;

  private:
    std::shared_ptr<DistributedMatrix> rows;
  };
} // namespace DoGIP::internal

#endif

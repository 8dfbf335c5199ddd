#ifndef dogip_internal_operators_distributed_rows_h
#define dogip_internal_operators_distributed_rows_h

#include <dogip/base/dealii_versions.h>

#include "operators/assembly.h"

namespace DoGIP::internal
{
  /** Collective. Sum the rows of all ranks. Each row has a diagonal entry, which is 1 for a
   * constrained DoF. */
  OwnedRows
  sum_over_ranks(const DoFLayout &layout, const SparseRows &rows);

  /** Collective. Copy the rows of all ranks into deal.II's matrix. */
  void
  fill_matrix(const OwnedRows                        &rows,
              const dealii::IndexSet                 &owned_rows,
              const dealii::IndexSet                 &owned_columns,
              MPI_Comm                                communicator,
              dealii::TrilinosWrappers::SparseMatrix &matrix);

  /** Access to some rows of a matrix, whichever ranks own them. */
  class ImportedRows
  {
  public:
    /** Collective. The DoFs must ascend, and @p owned must outlive this object. */
    ImportedRows(const DoFLayout                &layout,
                 const OwnedRows                &owned,
                 const std::vector<GlobalIndex> &dofs);

    /** Call visit(global column, value) for a row that was imported. */
    void
    for_each_entry(GlobalIndex row, const std::function<void(GlobalIndex, double)> &visit) const;

    /** Entries by global row and column. */
    using Entries = std::map<GlobalIndex, std::vector<std::pair<GlobalIndex, double>>>;

  private:
    const OwnedRows  &owned;
    const GlobalIndex first_owned;
    Entries           others;
  };
} // namespace DoGIP::internal

#endif

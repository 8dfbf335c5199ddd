#ifndef dogip_internal_operators_sparse_rows_h
#define dogip_internal_operators_sparse_rows_h

#include <deal.II/base/types.h>

#include <cstdint>

#include "base/large_array.h"

namespace DoGIP::internal
{
  /** Compressed rows of a sparse matrix. The columns of a row ascend. */
  template <typename Index>
  struct CompressedRows
  {
    std::size_t
    size() const
    {
      return starts.size() - 1;
    }

    std::size_t
    length(const std::size_t row) const
    {
      return starts[row + 1] - starts[row];
    }

    /** Append an entry to the row that is being built. */
    void
    add(const Index column, const double value)
    {
      columns.push_back(column);
      values.push_back(value);
    }

    /** Finish the row that is being built, and start the next. */
    void
    end_row()
    {
      starts.push_back(columns.size());
    }

    std::vector<std::size_t> starts = {0};
    LargeArray<Index>        columns;
    LargeArray<double>       values;
  };

  /** The rows of a rank's owned DoFs, with global columns. */
  using OwnedRows = CompressedRows<dealii::types::global_dof_index>;
} // namespace DoGIP::internal

#endif

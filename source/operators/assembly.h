#ifndef dogip_internal_operators_assembly_h
#define dogip_internal_operators_assembly_h

#include "operators/cell_operator.h"
#include "operators/sparse_rows.h"

namespace DoGIP::internal
{
  /** A sparse matrix whose rows and columns are numbered by local DoFs. */
  using SparseRows = CompressedRows<std::uint32_t>;

  /** Which entries of a symmetric matrix to assemble. */
  enum class Triangles
  {
    both,
    lower
  };

  /**
   * Collective. The sum of this rank's cell matrices, over the local DoFs, with the constraints
   * resolved. The rows of constrained DoFs are empty. If @p selected is not empty, so are the rows
   * and columns of the local DoFs that it leaves out.
   *
   * Each cell's diagonal is raised by @p shift times its largest entry. A shift above the rounding
   * errors keeps the matrix positive definite.
   */
  SparseRows
  assemble_local_rows(const CellOperator<double> &cell_operator,
                      const std::vector<bool>    &selected  = {},
                      double                      shift     = 0,
                      Triangles                   triangles = Triangles::both);
} // namespace DoGIP::internal

#endif

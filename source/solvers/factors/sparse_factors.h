#ifndef dogip_internal_solvers_factors_sparse_factors_h
#define dogip_internal_solvers_factors_sparse_factors_h

#include <mpi.h>

#include "base/large_array.h"
#include <memory>

namespace DoGIP::internal
{
  /**
   * One rank's share of a symmetric matrix. Of two mirrored entries only one is listed, and entries
   * at the same place are summed, also over the ranks.
   */
  struct SymmetricEntries
  {
    void
    reserve(const std::size_t n)
    {
      rows.reserve(n);
      columns.reserve(n);
      values.reserve(n);
    }

    void
    add(const int row, const int column, const double value)
    {
      rows.push_back(row);
      columns.push_back(column);
      values.push_back(value);
    }

    LargeArray<int>    rows, columns;
    LargeArray<double> values;
  };

  /**
   * The factors L D Lᵀ of a sparse, positive definite matrix, from MUMPS' multifrontal method. All
   * functions are collective, the destructor too.
   */
  class SparseFactors
  {
  public:
    /** The rows of a vector that one rank holds. */
    struct Rows
    {
      int first, count;
    };

    /**
     * Factorise a matrix. Should rounding leave a pivot that is not positive, its diagonal is
     * raised until all are.
     *
     * @param steps For each row the step, from 0, in which to eliminate it. Only rank 0 needs them.
     *   Without any, MUMPS orders the rows by their least fill, which suits small matrices.
     * @throws ExcInvalidInput if the matrix is far from positive definite.
     */
    SparseFactors(MPI_Comm         communicator,
                  Rows             owned,
                  SymmetricEntries entries,
                  std::vector<int> steps = {});

    ~SparseFactors();

    /** Multiply a vector, of which each rank has its own rows, by the inverse matrix. @p dst may be
     * @p src. */
    void
    solve(double *dst, const double *src) const;

  private:
    class Mumps;

    std::unique_ptr<Mumps> mumps;
    const int              n_owned;
    /** MUMPS takes the whole vector on rank 0, which knows where the rows of each rank go. */
    std::vector<int>            firsts, counts;
    mutable std::vector<double> whole_vector;
  };

  /** Refuse a matrix that cannot be factorised. */
  [[noreturn]] void
  throw_indefinite();
} // namespace DoGIP::internal

#endif

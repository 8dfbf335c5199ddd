#ifndef dogip_internal_kernels_moment_kernels_h
#define dogip_internal_kernels_moment_kernels_h

#include <cstddef>

#include "reference/multi_index.h"

// The inner loops of the integration of weights. Each adds to the moments ∫ f λ^α, |α| = degree,
// of one or several functions f, stored one function after the other.

namespace DoGIP::internal
{
  /** Arrays given to multiply_by_columns() are padded to a multiple of this length. */
  constexpr unsigned int column_padding = 8;

  constexpr unsigned int
  padded(const unsigned int length)
  {
    return (length + column_padding - 1) / column_padding * column_padding;
  }

  /** result = matrix vector, for a matrix with @p m rows that is stored by columns. It writes
   * padded(m) entries, and reads as many of each column. */
  void
  multiply_by_columns(const double *matrix,
                      unsigned int  m,
                      unsigned int  n,
                      const double *vector,
                      double       *result);

  /**
   * result = matrix rows, for all cells of a batch. The matrix is stored as for
   * multiply_by_columns().
   * @p rows has @p n rows of batch_size entries, and @p result has @p m.
   */
  void
  multiply_batch(const double *matrix,
                 unsigned int  m,
                 unsigned int  n,
                 const double *rows,
                 double       *result);

  /** The moments of one degree, of one function after the other. */
  struct MomentSums
  {
    unsigned int dim, degree, n_functions;
    double      *values;
  };

  /** Add Σ_q w_qs λ^α(point_q) for each function s. @p weights has the entries w_qs by rows. */
  void
  add_point_moments(const std::vector<Barycentric> &points,
                    const std::vector<double>      &weights,
                    MomentSums                      target);

  /** The vertices of simplices within the reference simplex. */
  using SimplexList = std::vector<std::array<Barycentric, 4>>;

  /**
   * Add Σ_q w_qs times the mean of λ^α over the simplex q. The recurrence behind it has positive
   * terms only, so it is exact to rounding on slivers too.
   */
  void
  add_simplex_moments(const SimplexList         &simplices,
                      const std::vector<double> &weights,
                      MomentSums                 target);
} // namespace DoGIP::internal

#endif

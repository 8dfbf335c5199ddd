#ifndef dogip_internal_reference_matrix_h
#define dogip_internal_reference_matrix_h

#include <cstddef>
#include <vector>

namespace DoGIP::internal
{
  /**
   * A small dense matrix, stored by rows. Changes of basis lose up to six digits at the highest
   * degrees, so they are computed in extended precision and rounded once.
   */
  class Matrix
  {
  public:
    Matrix() = default;

    Matrix(const std::size_t m, const std::size_t n)
      : n_rows(m)
      , n_columns(n)
      , entries(m * n)
    {}

    unsigned int
    m() const
    {
      return n_rows;
    }

    unsigned int
    n() const
    {
      return n_columns;
    }

    long double &
    operator()(const std::size_t i, const std::size_t j)
    {
      return entries[i * n_columns + j];
    }

    const long double &
    operator()(const std::size_t i, const std::size_t j) const
    {
      return entries[i * n_columns + j];
    }

    Matrix
    operator*(const Matrix &right) const;

    Matrix
    transpose() const;

    Matrix
    inverse() const;

    /**
     * Return the factor Q of this square matrix's QR decomposition. Its columns are orthonormal,
     * and the first j of them span the first j columns of this matrix.
     */
    Matrix
    orthonormalize() const;

  private:
    unsigned int             n_rows = 0, n_columns = 0;
    std::vector<long double> entries;
  };
} // namespace DoGIP::internal

#endif

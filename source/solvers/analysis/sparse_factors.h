#ifndef dogip_internal_solvers_analysis_sparse_factors_h
#define dogip_internal_solvers_analysis_sparse_factors_h

#include <Eigen/SparseCholesky>

namespace DoGIP::internal
{
  using SparseFactors = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

  /**
   * Factorise a positive definite matrix from its lower triangle. Should rounding leave a pivot
   * that is not positive, raise the diagonal. Return whether that helped.
   */
  inline bool
  factorize_definite(const Eigen::SparseMatrix<double> &matrix, SparseFactors &factors)
  {
    factors.analyzePattern(matrix);
    for (const double shift : {0., 1e-13, 1e-11, 1e-8, 1e-4, 1.})
      if (factors.setShift(0, 1 + shift).factorize(matrix);
          factors.info() == Eigen::Success && factors.vectorD().minCoeff() > 0)
        return true;
    return false;
  }
} // namespace DoGIP::internal

#endif

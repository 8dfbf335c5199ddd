#ifndef dogip_internal_solvers_analysis_small_factors_h
#define dogip_internal_solvers_analysis_small_factors_h

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <array>

namespace DoGIP::internal
{
  /**
   * The factors of a small matrix on one rank, column by column. Up to some thousand rows, a solve
   * with them takes a fraction of the time that MUMPS spends on its many small fronts.
   */
  using SmallFactors = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;

  /** The shares by which a diagonal is raised, in turn, if rounding leaves a pivot that is not
   * positive. */
  constexpr std::array<double, 5> pivot_shifts = {1e-13, 1e-11, 1e-8, 1e-4, 1.};

  /** Factorise a positive definite matrix from its lower triangle. Returns whether one of the
   * pivot_shifts, or none, made all pivots positive. */
  inline bool
  factorize_definite(const Eigen::SparseMatrix<double> &matrix, SmallFactors &factors)
  {
    const auto succeeds = [&](const double shift) {
      factors.setShift(0, 1 + shift).factorize(matrix);
      return factors.info() == Eigen::Success && factors.vectorD().minCoeff() > 0;
    };
    factors.analyzePattern(matrix);
    return succeeds(0) || std::any_of(pivot_shifts.begin(), pivot_shifts.end(), succeeds);
  }
} // namespace DoGIP::internal

#endif

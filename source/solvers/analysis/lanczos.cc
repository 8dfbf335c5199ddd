#include "solvers/analysis/lanczos.h"

#include <Eigen/Eigenvalues>

namespace DoGIP::internal
{
  std::pair<double, double>
  LanczosRecord::extremes() const
  {
    // The tridiagonal matrix has 1/α_k + β_k/α_{k-1} on its diagonal, and √β_k/α_{k-1} beside it.
    const Eigen::Index n = steps.size();
    Eigen::VectorXd    diagonal(n), beside(n - 1);
    for (Eigen::Index k = 0; k < n; ++k)
      {
        diagonal[k] = steps[k].second / steps[k].first;
        if (k == 0)
          continue;
        const double beta          = steps[k].first / steps[k - 1].first,
                     inverse_alpha = steps[k - 1].second / steps[k - 1].first;
        diagonal[k] += beta * inverse_alpha;
        beside[k - 1] = std::sqrt(beta) * inverse_alpha;
      }
    Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
    solver.computeFromTridiagonal(diagonal, beside, Eigen::EigenvaluesOnly);
    return {solver.eigenvalues().minCoeff(), solver.eigenvalues().maxCoeff()};
  }
} // namespace DoGIP::internal

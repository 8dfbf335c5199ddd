#ifndef dogip_internal_solvers_analysis_lanczos_h
#define dogip_internal_solvers_analysis_lanczos_h

#include <utility>
#include <vector>

namespace DoGIP::internal
{
  /** What the scalars of a CG iteration tell about the spectrum of the preconditioned matrix. */
  class LanczosRecord
  {
  public:
    /** Record an iteration by r·z at its start, and p·Ap. Both must be positive. */
    void
    add(const double residual_product, const double curvature)
    {
      steps.emplace_back(residual_product, curvature);
    }

    bool
    empty() const
    {
      return steps.empty();
    }

    /** The least and the greatest Ritz value. They lie within the spectrum. */
    std::pair<double, double>
    extremes() const;

  private:
    std::vector<std::pair<double, double>> steps;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_analysis_null_space_h
#define dogip_internal_solvers_analysis_null_space_h

#include "operators/weights.h"
#include "solvers/analysis/parts.h"

namespace DoGIP::internal
{
  /**
   * The null space of an operator, as a set of vectors: one for each part of the domain, and each
   * component, that no Dirichlet condition and no term of values holds in place. The vector is one
   * on the part's members. All are projected out together, with one reduction.
   */
  class NullSpace : public Parts
  {
  public:
    /**
     * Collective. Where constraints tie a whole part to one DoF, as on a periodic cell of degree 1,
     * its entry of @p diagonal holds only rounding errors, and is set to one.
     */
    NullSpace(const DoFLayout       &layout,
              const Weights<double> &weights,
              std::vector<double>   &diagonal);

    /**
     * Collective. Make a residual sum to zero on each part. The DoFs give up shares in proportion
     * to their diagonal entries, so that a poor conductor gets no load from a good one's rounding.
     */
    void
    project_residual(double *owned) const;

    /** Collective. The transpose: shift each part so that its weighted sum is zero. */
    void
    project_correction(double *owned) const;

  private:
    /** For each member its diagonal entry, over the sum of those of its part. */
    std::vector<double> shares;
  };
} // namespace DoGIP::internal

#endif

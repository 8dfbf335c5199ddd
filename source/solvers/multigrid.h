#ifndef dogip_internal_solvers_multigrid_h
#define dogip_internal_solvers_multigrid_h

#include "operators/operator_state.h"
#include "solvers/conjugate_gradients.h"

namespace DoGIP::internal
{
  /** The DoFs of the degrees k, k/2, ..., 1. They do not depend on the coefficients. */
  using LevelLayouts = std::vector<std::shared_ptr<const DoFLayout>>;

  /** Collective. */
  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest);

  /** What the multigrid needs to know of the matrix, beside its weights. */
  struct MultigridData
  {
    const std::vector<double> &diagonal;
    /** The cycle approximates the inverse of this factor times the operator. */
    double factor;
    /** The largest diagonal entry over the smallest. */
    double spread;
    /** Cells with a higher contrast inside them are smoothed by clusters. */
    double cluster_contrast;
  };

  /**
   * Collective. A V-cycle over the degree, with Chebyshev smoothing and AMG at degree 1. It runs in
   * float where the degree and the contrast allow.
   */
  LinearMap
  make_multigrid(const OperatorState<double> &state,
                 const LevelLayouts          &layouts,
                 const MultigridData         &data);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_multigrid_multigrid_h
#define dogip_internal_solvers_multigrid_multigrid_h

#include "operators/operator_state.h"
#include "solvers/analysis/vector_operations.h"
#include "solvers/factors/dissection.h"
#include "solvers/multigrid/stiff_patches.h"

namespace DoGIP::internal
{
  /** The DoFs of each level, the finest first. They do not depend on the coefficients. */
  using LevelLayouts = std::vector<std::shared_ptr<const DoFLayout>>;

  /** Collective. Number the DoFs of the levels with these @p degrees, the first of which is that of
   * @p finest. They are taken from the @p earlier levels as far as those fit. */
  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest,
                     const std::vector<unsigned int>        &degrees,
                     const LevelLayouts                     &earlier = {});

  /** The matrix whose inverse a V-cycle approximates: an operator times a factor. */
  struct MultigridMatrix
  {
    const OperatorState<double> &state;
    double                       factor;
    /** The diagonal, with the factor. */
    const std::vector<double> &diagonal;
    /** The order of elimination, if the last level is factorised. */
    const Dissection *dissection;
  };

  /** Collective. Carry out a plan: a V-cycle over the degree, with Chebyshev smoothing and AMG or
   * factors on the last level. */
  LinearMap
  make_multigrid(const MultigridMatrix &matrix,
                 const LevelLayouts    &layouts,
                 const Plan            &plan,
                 const StiffPatches    &patches);
} // namespace DoGIP::internal

#endif

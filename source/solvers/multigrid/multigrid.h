#ifndef dogip_internal_solvers_multigrid_multigrid_h
#define dogip_internal_solvers_multigrid_multigrid_h

#include <optional>

#include "dofs/discretization.h"
#include "solvers/analysis/vector_operations.h"
#include "solvers/multigrid/stiff_patches.h"

namespace DoGIP::internal
{
  /** The DoFs of the degrees k, k/2, ..., 1. They do not depend on the coefficients. */
  using LevelLayouts = std::vector<std::shared_ptr<const DoFLayout>>;

  /** Collective. There are at least two levels, so at degree 1 the second repeats the first. */
  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest);

  /** What the multigrid needs to know, beside the matrix. All ranks must agree on the choices. */
  struct MultigridData
  {
    /** Of the matrix times the factor. */
    const std::vector<double> &diagonal;
    /** The cycle approximates the inverse of this factor times the matrix. */
    double factor;
    /** This rank's cells that are smoothed by clusters, unless no rank has any. */
    std::optional<std::vector<unsigned int>> cluster_cells;
    const StiffPatches                      &patches;
    /** Whether the cycle may run in float. It does not if there are clusters or patches. */
    bool fits_float;
    /** Whether to give up speed for wider margins against rounding and poor estimates. */
    bool is_cautious;
    /** For the AMG. */
    const CellList *cells    = nullptr;
    bool            is_loose = false;
  };

  /** Collective. A V-cycle over the degree, with Chebyshev smoothing and AMG at degree 1. */
  LinearMap
  make_multigrid(const CellOperator<double> &matrix,
                 const LevelLayouts         &layouts,
                 const MultigridData        &data);
} // namespace DoGIP::internal

#endif

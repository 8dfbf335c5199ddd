#ifndef dogip_internal_solvers_policy_matrix_facts_h
#define dogip_internal_solvers_policy_matrix_facts_h

#include <algorithm>

#include "solvers/policy/thresholds.h"
#include "terms/null_modes.h"

namespace DoGIP::internal
{
  /** What the choice of a preconditioner depends on. ScaledMatrix finds it. */
  struct MatrixFacts
  {
    /** Whether all DoFs and all directions are about equally stiff, so that no error can hide. */
    bool
    is_uniform() const
    {
      return std::max({diagonal_contrast, contrast_within_cells, anisotropy}) <
               thresholds::float_contrast &&
             !has_islands;
    }

    /** Whether some errors can be so much softer than others that Jacobi or AMG overlook them. */
    bool
    can_hide_errors() const
    {
      return contrast_between_cells > thresholds::hiding_contrast ||
             anisotropy > thresholds::strong_anisotropy;
    }

    unsigned int dim = 3, degree = 2, n_components = 1, n_ranks = 1;
    /** The number of cells, and of those that need clusters. */
    double n_cells = 0, n_cluster_cells = 0;
    /** The functions that would have no energy without constraints, which coarse levels must keep.
     */
    NullModes null_modes = NullModes::constants;
    /** Whether the constraints leave some of those functions free. */
    bool is_singular = false;
    /** Whether any constraint ties a DoF to others. Coarse levels drop some of these ties. */
    bool has_ties = false;
    /** Whether the domain has holes, and whether it has StiffIslands. */
    bool has_holes = false, has_islands = false;

    /** The greatest diagonal entry of an unconstrained DoF over the least. */
    double diagonal_contrast = 1;
    /** The ratio of the stiffest cell to the softest, and the greatest jump inside a cell. */
    double contrast_between_cells = 1, contrast_within_cells = 1;
    /** The greatest CellStiffness::anisotropy(), and whether that of any cell is mild but not
     * strong. */
    double anisotropy          = 1;
    bool   has_mild_anisotropy = false;
    /** The mean over the cells of the anisotropy's root, which is about their length over their
     * height. */
    double mean_aspect = 1;
  };
} // namespace DoGIP::internal

#endif

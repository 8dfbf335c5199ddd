#ifndef dogip_internal_solvers_policy_plan_h
#define dogip_internal_solvers_policy_plan_h

#include <dogip/solvers/solver_plan.h>

#include <optional>

#include "solvers/policy/thresholds.h"
#include "terms/null_modes.h"

// What is known of a matrix leads to a plan for its preconditioner. Both are plain data, and the
// same on all ranks. The folder multigrid/ only carries plans out.

namespace DoGIP::internal
{
  /** What the choice of a preconditioner depends on. ScaledMatrix finds it. */
  struct MatrixFacts
  {
    /** Whether all DoFs and all directions are about equally stiff, so that no error can hide. */
    bool
    is_uniform() const;

    /** Whether some errors can be so much softer than others that Jacobi or AMG overlook them. */
    bool
    can_hide_errors() const;

    unsigned int dim = 3, degree = 2;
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
  };

  /** What the user has asked for. See SolverOptions and MultigridOptions. */
  struct PlanRequest
  {
    Preconditioner preconditioner;
    double         cluster_contrast;
    bool           allows_float;
  };

  /** The stages through which a solver goes, each when the one before it is too slow or breaks
   * down. */
  enum class Stage
  {
    /** Jacobi or AMG, if the user has asked for one. */
    requested,
    /** The multigrid, with patches where cells are strongly anisotropic. */
    standard,
    /** Patches also where they are mildly so. */
    more_patches,
    /** A cycle in double, with wide margins. */
    cautious,
    /** A factorisation of the whole matrix, if it is small enough. */
    direct
  };

  /** Which StiffPatches to look for. */
  struct PatchSearch
  {
    /** Cells count if their anisotropy is above this. With zero, each connected body is one patch.
     */
    double anisotropy;
    /** The widest cut through a patch whose stiff directions do not follow edges. */
    double widest_cut;
  };

  /** What that search has found. */
  struct PatchFindings
  {
    bool has_patches = false;
    /** Whether a line or a plane of stiff edges was too large, and whether any patch was. */
    bool omits_aligned = false, omits_any = false;
  };

  /** The settings of Chebyshev's iteration on one level. */
  struct SmootherPlan
  {
    unsigned int n_steps;
    /** The ratio of the ends of the part of the spectrum that is damped. */
    double range;
    /** The upper end is this margin times an estimate from so many steps of Lanczos' iteration. */
    unsigned int n_lanczos_steps;
    double       margin;
  };

  /** The settings of smoothed aggregation on the assembled level. */
  struct AmgPlan
  {
    /** Three sweeps damp the upper nine tenths of the spectrum, which aggregates cannot represent.
     */
    static constexpr int    n_sweeps        = 3;
    static constexpr double smoothing_range = 10;
    /** Gauss-Seidel is damped, since it acts like Jacobi across ranks. */
    static constexpr double damping = 0.8;

    /** The most rows of the level that is factorised, for a matrix of this size. */
    double
    coarse_size_for(double n_rows, unsigned int dim) const;

    /** The share by which springs at all nodes raise the diagonal of a matrix of this size. */
    double
    spring_for(double n_rows, unsigned int dim) const;

    int n_cycles = 1;
    /** Whether the matrix has stiff lines. ML then aggregates across ranks, which MueLu cannot. */
    bool is_anisotropic = false;
    /** Whether to smooth with Gauss-Seidel, which needs no eigenvalues, and not with Chebyshev. */
    bool is_cautious = false;
    /** Couplings below this share of the diagonal do not join nodes. */
    double threshold = 0;
    /** The diagonal of each cell is raised by this multiple of its rounding error. */
    double rounding_margin = 1;
    /** The functions that the aggregates must keep. */
    NullModes null_modes = NullModes::constants;
    /** Whether springs must hold rigid motions that may be free. */
    bool has_springs = false;
  };

  /** A SolverPlan with all the numbers that are needed to carry it out. */
  struct Plan : SolverPlan
  {
    Stage stage = Stage::requested;
    /** A smoother for each of the degrees but the last. */
    std::vector<SmootherPlan> smoothers;
    AmgPlan                   amg;
    /** Cells with a greater contrast inside them get clusters. */
    double cluster_contrast = 0;
    /** The diagonal of clusters and patches is raised by this multiple of the rounding error. */
    double cluster_margin = 0;

    /** Whether CG multiplies with the AMG's assembled matrix, which at degree 1 is faster than the
     * cells. */
    bool multiplies_by_matrix = false;
    /** Whether every kind of error shows in the preconditioned residual. */
    bool sees_all_errors = true;
    /** The preconditioned matrix is known to have eigenvalues down to this, whatever CG sees. */
    double small_eigenvalue = 1;
    /** The window of iterations in which CG must gain thresholds::slow_reduction. With zero it may
     * take its time. */
    std::size_t window = 0;
  };

  /** The stage with which a solver starts. */
  Stage
  first_stage(const PlanRequest &request);

  /** The patches that a stage needs to know of before choose_plan(). Nothing if it has no use for
   * any. */
  std::optional<PatchSearch>
  patches_to_seek(const MatrixFacts &facts, Stage stage);

  /** The plan for a stage. Nothing if that would add nothing to the stage before it. */
  std::optional<Plan>
  choose_plan(const MatrixFacts   &facts,
              const PlanRequest   &request,
              Stage                stage,
              const PatchFindings &found = {});
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_policy_plan_h
#define dogip_internal_solvers_policy_plan_h

#include <dogip/solvers/solver_plan.h>

#include <optional>

#include "solvers/policy/factor_costs.h"

// What is known of a matrix leads to a plan for its preconditioner. Both are plain data, and the
// same on all ranks. The folder multigrid/ only carries plans out.

namespace DoGIP::internal
{

  /** What the user has asked for. See SolverOptions and MultigridOptions. */
  struct PlanRequest
  {
    Preconditioner preconditioner;
    double         cluster_contrast;
    bool           allows_float;
    /** The memory that factors may take on each rank, in bytes. */
    std::optional<double> factor_memory = {};
    /** Whether the cycle may serve later matrices too. */
    bool keeps_cycle = false;
    /** See SolverOptions::n_solves. */
    double n_solves = 1;
  };

  /** The stages through which a solver goes, each when the one before it is too slow or breaks
   * down. */
  enum class Stage
  {
    /** Jacobi or AMG, if the user has asked for one. */
    requested,
    /** The multigrid, with factors of the level where they pay, and patches where cells are
     * strongly anisotropic. */
    standard,
    /** Factors that pay only if CG is slow, or else patches also where cells are mildly
     * anisotropic. */
    more_factors,
    /** A cycle in double, with wide margins. */
    cautious,
    /** Factors of the whole matrix, if they fit. */
    direct
  };

  /** What a search for StiffPatches has found. */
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

  /** How the matrix of the last level is made regular. */
  struct Regularization
  {
    /** The share by which springs at all nodes raise the diagonal of a matrix of this size. */
    double
    spring_for(double n_rows, unsigned int dim) const;

    /** The diagonal of each cell is raised by this multiple of its rounding error. */
    double rounding_margin = 1;
    /** The functions that may have no energy. */
    NullModes null_modes = NullModes::constants;
    /** Whether springs must hold rigid motions that may be free. */
    bool has_springs = false;
  };

  /** The settings of smoothed aggregation on the last level. */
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

    int n_cycles = 1;
    /** Whether the matrix has stiff lines. ML then aggregates across ranks, which MueLu cannot. */
    bool is_anisotropic = false;
    /** Whether to smooth with Gauss-Seidel, which needs no eigenvalues, and not with Chebyshev. */
    bool is_cautious = false;
    /** Couplings below this share of the diagonal do not join nodes. */
    double threshold = 0;
  };

  /** A SolverPlan with all the numbers that are needed to carry it out. */
  struct Plan : SolverPlan
  {
    /** Whether the whole matrix is factorised, so that there are no levels above the last. */
    bool
    is_direct() const
    {
      return patches == Patches::whole_bodies;
    }

    Stage stage = Stage::requested;
    /** A smoother for each of the degrees but the last. */
    std::vector<SmootherPlan> smoothers;
    Regularization            regularization;
    AmgPlan                   amg;
    /** Whether the smoothed levels approximate curved elastic cells by Operand::bent_strains. */
    bool bends_cells = false;
    /** Whether each iteration takes two cycles. */
    bool repeats_cycle = false;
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

  /** The iterations that a stage expects at least, without factors of the whole matrix. Nothing if
   * it has no use for factors. */
  std::optional<double>
  iterations_to_beat(const MatrixFacts &facts, Stage stage, double n_solves);

  /** The anisotropy above which cells get patches in a stage. Nothing if it has no use for any. */
  std::optional<double>
  patches_to_seek(const MatrixFacts &facts, Stage stage);

  /**
   * The plan for a stage, given the patches that were @p found and choose_last_level().
   * Nothing if that would add nothing to the stage before it, in which @p earlier_degree was
   * factorised.
   */
  std::optional<Plan>
  choose_plan(const MatrixFacts   &facts,
              const PlanRequest   &request,
              Stage                stage,
              const PatchFindings &found          = {},
              const LastLevel     &last           = {},
              unsigned int         earlier_degree = 0);
} // namespace DoGIP::internal

#endif

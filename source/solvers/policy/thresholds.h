#ifndef dogip_internal_solvers_policy_thresholds_h
#define dogip_internal_solvers_policy_thresholds_h

#include <cstddef>

// The numbers at which the solver changes its behaviour. plan.cc turns those of the first part into
// a Plan, and has the settings of the smoother and the AMG. iteration.cc stops CG by the second
// part.

namespace DoGIP::internal::thresholds
{
  /** @name Choosing the preconditioner */
  /** @{ */

  /**
   * Point smoothers need about 20 √a iterations at the CellStiffness::anisotropy() a. Above the
   * strong one, patches surely pay. Above the mild one they do if the iteration turns out slow.
   */
  constexpr double strong_anisotropy = 200, mild_anisotropy = 10;

  /** Up to this ratio of stiffnesses, the rounding errors of float stay well below the weakest
   * couplings. */
  constexpr double float_contrast = 3000;

  /** Above this degree, the monomials lose too many digits for float. */
  constexpr unsigned int float_degree = 6;

  /** Above this contrast between cells, some errors are so soft that Jacobi or AMG overlook them.
   */
  constexpr double hiding_contrast = 1e5;

  /** Above this contrast within a cell, the soft part may give a diagonal entry less than the stiff
   * part's rounding takes. */
  constexpr double drowning_contrast = 1e8;

  /** A region is an island if it is held by less than this share of its own stiffness. */
  constexpr double weak_hold = 1e-11;

  /** Islands are sought above this contrast only. No mesh has so many cells that a milder one could
   * make a hold weak. */
  constexpr double island_contrast = 1e6;

  /**
   * Factorising a patch that s DoFs cut in half takes about 10 s³ operations. These bounds on s
   * allow a second for a region that could also be left to more iterations, and a minute for a
   * line or a plane of stiff edges.
   */
  constexpr double optional_cut = 1500, needed_cut = 5000;

  /** The factors of a level may take so many operations on each rank, which is some minutes. */
  constexpr double max_operations = 1e13;

  /** A mesh of more cells is not dissected, so none of its levels is factorised. */
  constexpr double max_dissected_cells = 1e6;

  /** Unless the user says otherwise, factors may take this share of the memory. Old factors live on
   * while new ones are computed. */
  constexpr double factor_memory_share = 1. / 3;

  /**
   * CG is too slow if r·z has not fallen by this factor within a window of iterations. Ten digits
   * would then take more than 50 iterations with the short window, and more than 400 with the long
   * one.
   */
  constexpr double      slow_reduction = 1e-5;
  constexpr std::size_t short_window = 12, long_window = 100;

  /** If more iterations than these are expected, each takes two cycles. */
  constexpr double many_iterations = 30;

  /** Once it has been too slow, CG is expected to need at least so many iterations. */
  constexpr double slow_iterations = 100;

  /** A cycle is not kept for a matrix whose cells have changed by factors that differ more than
   * this. */
  constexpr double max_drift = 100;

  /** A new cycle costs about so many iterations, and more with factors of the finest level. It pays
   * once an old one has lost as many. */
  constexpr double setup_iterations = 5, factor_setup_iterations = 25;

  /** @} */
  /** @name Stopping CG */
  /** @{ */

  /** The estimates of errors mean little below this, so no tolerance asks more of them. */
  constexpr double least_error = 1e-12;

  /** Beside a hole, a function with values of this size in the material can have no energy to speak
   * of. */
  constexpr double least_error_at_holes = 1e-8;

  /** An answer is doubtful above the first error. Above the second it is not accepted as the floor
   * that rounding sets. */
  constexpr double doubtful_error = 1e-7, worthless_error = 1e-2;

  /** A solution has blown up if rounding accounts for this share of its energy, or if that misses
   * the work of the loads by so much. */
  constexpr double blown_up_share = 0.1;

  /** A trial run of CG, which tells whether rounding has set a floor, aims to lower the errors by
   * this factor. */
  constexpr double trial_reduction = 0.03;

  /** A run of CG that only polishes a residual near its floor takes at most so many iterations. */
  constexpr std::size_t max_polish = 8;

  /** Once r·z has fallen by this factor, the size of the solution is known, and with it the
   * rounding of its residual. */
  constexpr double settled_reduction = 1e-8;

  /** CG's own residual means nothing once r·z has fallen by this factor, the square of the
   * precision. */
  constexpr double spent_reduction = 1e-30;

  /** CG lets the residual grow by the root of the condition number at most, so beyond this factor
   * it has diverged. */
  constexpr double max_growth = 1e8;

  /** A failure is blamed on a contrast or an anisotropy above this. */
  constexpr double extreme_contrast = 1e10;

  /** @} */
} // namespace DoGIP::internal::thresholds

#endif

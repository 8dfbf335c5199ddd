#ifndef dogip_internal_solvers_fixed_point_h
#define dogip_internal_solvers_fixed_point_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /** A nonlinear problem in the form u = u + correction(u). All its functions are collective. */
  struct FixedPointProblem
  {
    using Vector = DistributedVector<double>;

    /** The step of Picard's or Newton's iteration. It throws ExcInvalidInput or ExcNoConvergence if
     * it cannot be found at this u. */
    std::function<Vector(const Vector &u)> correction;
    /** The largest entry of a step that counts. */
    std::function<double(const Vector &step)> size_of;
    /** The size against which an error of u is measured. */
    std::function<double(const Vector &u)> scale_of;
    /** The largest step from u that can be trusted. */
    std::function<double(const Vector &u)> max_step;
  };

  /** How a nonlinear iteration has ended. */
  struct FixedPointReport
  {
    bool has_converged = false;
    /** If not, whether u was moving away ever faster. */
    bool runs_away = false;
    /** If the last correction could not be found, the cause. */
    std::string obstacle;

    /** The number of corrections, and the last step relative to the scale of u. */
    unsigned int n_iterations = 0;
    double       error        = HUGE_VAL;
  };

  /**
   * Collective. Iterate from @p u with Anderson's acceleration, until a step is within the @p
   * tolerance or noise keeps it from falling. The result is the argument of the last correction,
   * plus that correction. An exception from the first one is passed on.
   *
   * The plain iteration moves away from an unstable solution, as the body would. The acceleration
   * is kept from undoing that.
   */
  FixedPointReport
  find_fixed_point(const FixedPointProblem   &problem,
                   double                     tolerance,
                   unsigned int               max_iterations,
                   DistributedVector<double> &u);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_linear_system_h
#define dogip_internal_solvers_linear_system_h

#include "solvers/analysis/vector_operations.h"
#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /**
   * One right-hand side for a ScaledMatrix, with the present approximation of its solution.
   *
   * The unknown is w = (u - offset)/unit, which is of order one. It holds the constrained entries
   * too, and residuals come from one product with all of it. The cell kernel subtracts a constant
   * first, so their rounding errors follow the variation of u, and not its level. All functions are
   * collective.
   */
  class LinearSystem
  {
  public:
    /** @throws ExcInvalidInput if a floating part's data are off by more than @p max_imbalance. */
    LinearSystem(const ScaledMatrix &matrix, const double *rhs, double max_imbalance);

    /** Start from @p guess instead of zero, if it is nearer to the solution in energy. */
    void
    try_guess(const double *guess);

    /** Add @p factor times a correction of the unconstrained DoFs. */
    void
    advance(const double *correction, double factor);

    /** The size against which an error of w is measured, if w has this range. */
    double
    solution_scale(const Interval &range_of_w) const;

    /** The size against which an error of the energy is measured. */
    double
    energy_scale() const;

    /** A bound for the relative residual that the rounding of w and of the product can cause. */
    double
    residual_floor() const;

    /** The relative residual that the rounding of w + @p factor @p correction causes by itself, and
     * no iteration removes. */
    double
    least_residual(const double *correction, double factor) const;

    /**
     * The relative error of the energy, and about that of w, from the rounding of the weights. It
     * is of order one if w is mostly a motion without energy, as when the matrix is singular.
     */
    double
    weight_rounding() const;

    /**
     * By how much the energy misses the work of the loads and of the supports, relative to itself.
     * The two are equal for any solution, however large its residual is from rounding.
     */
    double
    energy_defect() const;

    /** The error of u from its own rounding, relative to solution_scale(). */
    double
    offset_rounding() const;

    /**
     * An estimate of the load that was lost to rounding when the right-hand side was added to the
     * far larger effect of the Dirichlet values. Nothing if the loss is negligible.
     */
    std::optional<LargeArray<double>>
    lost_load() const;

    /** Write the solution u = offset + unit w, with its constrained entries, to @p solution. */
    void
    get_solution(double *solution) const;

    /** Make the constrained entries of a solution follow the others. */
    void
    distribute_constraints(double *solution) const;

    /** The energy a(u, u), without the scaling of the matrix and of w. */
    double
    unscaled_energy() const
    {
      return energy * unit / matrix.factor * unit;
    }

    /** The present w, and its true residual. */
    LargeArray<double> w, residual;
    /** The relative residual ‖b - Ax‖/‖b‖, and the norm ‖b‖ of the right-hand side. */
    double relative_residual = 0, rhs_norm = 0;
    /** The range of w, and its energy with the scaled matrix. */
    Interval range;
    double   energy = 0;
    /** What was removed from a floating part's data, as a fraction of their magnitudes. */
    double imbalance = 0;

  private:
    /** Choose the offset, and take it out of the inhomogeneities. */
    void
    remove_offset();

    /**
     * Recompute the constrained entries of w, its range, its energy and the residual from its
     * unconstrained entries.
     */
    void
    update();

    const ScaledMatrix &matrix;
    const DoFLayout    &layout;
    const double *const rhs;
    /** The right-hand side without the effect of the inhomogeneities. */
    LargeArray<double> load;
    /** The inhomogeneities of the constraints, for the slots of the owned DoFs. */
    std::vector<double> inhomogeneities;
    bool                is_inhomogeneous = false;
    double              offset = 0, unit = 1;
    /** With holes, the size of the inhomogeneities. A hole that blocks the way leaves w constant
     * despite them. */
    double blocked_variation = 0;
  };
} // namespace DoGIP::internal

#endif

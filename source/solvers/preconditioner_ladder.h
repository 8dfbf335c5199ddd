#ifndef dogip_internal_solvers_preconditioner_ladder_h
#define dogip_internal_solvers_preconditioner_ladder_h

#include <dogip/solvers/solver.h>

#include "solvers/multigrid/multigrid.h"
#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /**
   * The preconditioner in use, and the sturdier ones that replace it when it fails. The ladder only
   * ever goes up, so later solves start with what has worked. All functions are collective.
   */
  class PreconditionerLadder
  {
  public:
    /** @p layouts are those of an earlier solver. They are used if they still fit. */
    PreconditionerLadder(const ScaledMatrix  &matrix,
                         const SolverOptions &options,
                         LevelLayouts         layouts);

    /** Approximate the inverse of the matrix. */
    void
    apply(double *dst, const double *src) const;

    /** The product with the matrix, by the fastest means at hand. */
    void
    multiply(double *dst, const double *src) const;

    /**
     * Whether every kind of error shows in the preconditioned residual. Jacobi and AMG can be blind
     * to some at a high contrast or anisotropy.
     */
    bool
    sees_all_errors() const;

    /** A bound below which the preconditioned matrix is known to have eigenvalues, or one. */
    double
    known_small_eigenvalue() const
    {
      return lacks_aligned_patches ? 1 / matrix.stiffness.anisotropy : 1;
    }

    /** Whether r·z, given for all iterations of a pass, falls so slowly that the next rung pays. */
    bool
    is_too_slow(const std::vector<double> &history) const;

    /** Go to the next rung. Returns false if there is none. */
    bool
    climb(bool after_breakdown);

    LevelLayouts layouts;

  private:
    enum class Rung
    {
      /** Jacobi or AMG, if the user has chosen one. */
      requested,
      /** The multigrid, with patches where cells are very anisotropic. */
      standard,
      /** With patches where they are mildly so. */
      more_patches,
      /** In double, with wide margins. */
      cautious,
      /** With a factorisation of the whole matrix, if it is small enough. */
      direct,
      /** Jacobi, which cannot break down, if it sees all errors. */
      diagonal
    };

    /** Returns false, and changes nothing, if this rung would bring nothing new. */
    bool
    build(Rung next);

    void
    build_assembled(bool is_cautious);

    const ScaledMatrix &matrix;
    const double        cluster_contrast;
    Rung                rung                  = Rung::requested;
    bool                lacks_aligned_patches = false;
    /** Empty for Jacobi. */
    LinearMap cycle;
    /** Set if the preconditioner has assembled a matrix that is faster than the cells. */
    LinearMap assembled_product;
  };
} // namespace DoGIP::internal

#endif

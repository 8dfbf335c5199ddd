#ifndef dogip_internal_solvers_trilinos_back_end_h
#define dogip_internal_solvers_trilinos_back_end_h

#include <mpi.h>

#include <functional>
#include <memory>
#include <mutex>

#include "base/linear_map.h"
#include "operators/sparse_rows.h"
#include "solvers/policy/plan.h"

// What the solver needs of Trilinos, on arrays of a rank's owned entries. Either epetra.cc or
// tpetra.cc implements it. All functions that take a communicator or such arrays are collective.

namespace DoGIP::internal
{

  /** The plan for smoothed aggregation, and what follows from it for one matrix. */
  struct AggregationSettings : AmgPlan
  {
    /** A level with no more rows is factorised. */
    int coarse_size;
    /** The rows of a node follow each other. */
    int n_components;
    /** The vectors that coarse levels must keep, one after the other. */
    int     n_modes;
    double *modes;
  };

  /** A distributed sparse matrix, and its algebraic multigrid. */
  class TrilinosMatrix
  {
  public:
    /** "Epetra" or "Tpetra". */
    static const char *const package;

    /** @p first_row is the global number of this rank's first row. */
    TrilinosMatrix(MPI_Comm                        communicator,
                   dealii::types::global_dof_index first_row,
                   const OwnedRows                &rows);

    ~TrilinosMatrix();

    /** Multiply each row and each column by its factor. */
    void
    scale(const double *factors);

    void
    multiply(double *dst, const double *src) const;

    void
    build_multigrid(const AggregationSettings &settings);

    void
    apply_multigrid(double *dst, const double *src) const;

  private:
    struct Objects;
    std::unique_ptr<Objects> objects;
  };

  /** Sees CG's own residual and its preconditioned form, and returns whether to stop. */
  using IterationMonitor = std::function<bool(const double *residual, const double *correction)>;

  /**
   * Run Belos' CG from a zero guess, until @p monitor stops it or it finds that the matrix or the
   * preconditioner is not positive definite. The monitor is called before each iteration.
   */
  void
  run_conjugate_gradients(MPI_Comm                communicator,
                          int                     n_owned,
                          const LinearMap        &matrix,
                          const LinearMap        &preconditioner,
                          double                 *solution,
                          const double           *rhs,
                          const IterationMonitor &monitor);

  /**
   * The problem M x = μ K x, and how a run of LOBPCG for its greatest eigenvalues is steered. In
   * this form the spectrum is bounded, whereas λ = 1/μ is so large in a sliver of material that the
   * rounding errors of a Rayleigh-Ritz step would drown the lowest.
   */
  struct BlockIteration
  {
    LinearMap stiffness, mass;
    /** Approximates the inverse of K for the residual of one vector of the block, which has this
     * Ritz value. */
    std::function<void(unsigned int column, double ritz_value, double *dst, const double *src)>
      preconditioner;
    /** It is asked before each iteration whether to stop. */
    std::function<bool()> is_done;
    int                   block_size;
  };

  /**
   * Run Anasazi's LOBPCG until it is stopped or breaks down.
   * @param vectors The block, one vector after the other. It gets the Ritz vectors.
   */
  void
  run_lobpcg(MPI_Comm communicator, int n_owned, const BlockIteration &iteration, double *vectors);

  /** Trilinos keeps global state, so only the thread that holds this may call it. */
  inline std::recursive_mutex &
  trilinos_mutex()
  {
    // It is never destroyed, so that a static Solver finds it at exit.
    static auto *const mutex = new std::recursive_mutex;
    return *mutex;
  }

} // namespace DoGIP::internal

#endif

#ifndef dogip_solvers_solver_h
#define dogip_solvers_solver_h

#include <dogip/operators/operator.h>

#include <deal.II/base/smartpointer.h>
#include <deal.II/lac/solver_control.h>

namespace DoGIP
{
  namespace internal
  {
    class SolverState;
  }

  /** The preconditioners of a Solver. */
  enum class Preconditioner
  {
    /** A V-cycle over the degree. Only degree 1 is assembled, and given to Trilinos ML. */
    multigrid,
    /** The inverse diagonal: enough for projections and short time steps. */
    jacobi,
    /** Trilinos ML on the assembled matrix, which takes much memory at high degree. */
    amg
  };

  /** The options of a Solver. */
  struct SolverOptions
  {
    /** The bound on ‖b - A x‖/‖b‖, over the unconstrained DoFs. */
    double tolerance = 1e-10;

    /** The iterations after which solve() gives up. */
    unsigned int max_iterations = 1000;

    /** The preconditioner. */
    Preconditioner preconditioner = Preconditioner::multigrid;

    /** If set, it is called in each iteration with its number and the relative residual. */
    std::function<void(unsigned int, double)> progress = {};

    /**
     * On cells inside which a coefficient jumps by more than this factor, the multigrid smooths
     * with sparse factorisations. They keep the iterations few, but take memory for each such cell.
     * Infinity turns them off, and values below 10 act like 10.
     */
    double cluster_contrast = 150;

    /**
     * Where neither a Dirichlet condition nor a reaction holds the solution, the right-hand side
     * must sum to zero. A sum of up to this fraction of its magnitudes is taken for an integration
     * error, and removed.
     */
    double max_imbalance = 1e-7;
  };

  /** How a solve went. */
  struct SolverReport
  {
    /** The number of CG iterations. */
    unsigned int n_iterations = 0;

    /** The true relative residual, computed from the solution. */
    double residual = 0;

    /** Whether rounding errors keep the residual above the tolerance. This counts as converged. */
    bool reached_rounding_floor = false;
  };

  /**
   * Trilinos' conjugate gradients (Belos) for an Operator. Set it up once, and solve as often as
   * needed:
   * @code
   * DoGIP::Solver<3> solver(laplace);
   * laplace.compute_rhs(rhs, {source});
   * solver.solve(solution, rhs);
   * @endcode
   * Where a connected part of the domain has neither a Dirichlet condition nor a reaction, the
   * solution gets zero mean on it. All functions are collective.
   */
  template <int dim>
  class Solver
  {
  public:
    /** The options, under deal.II's usual name. */
    using AdditionalData = SolverOptions;

    /** An empty solver, for a later initialize(). */
    Solver() = default;

    /** The same as initialize(). */
    explicit Solver(const Operator<dim> &matrix, const AdditionalData &additional_data = {});

    /**
     * Build the preconditioner. @p matrix must outlive the solver. If its coefficients change, the
     * next solve() updates the preconditioner, and keeps the DoFs of the levels.
     */
    void
    initialize(const Operator<dim> &matrix, const AdditionalData &additional_data = {});

    /** A temporary operator would not outlive the solver. */
    explicit Solver(const Operator<dim> &&, const AdditionalData & = {}) = delete;

    /** Likewise. */
    void
    initialize(const Operator<dim> &&, const AdditionalData & = {}) = delete;

    /**
     * Solve with @p solution as the first guess; an empty vector is initialised. The result fulfils
     * the constraints, with the inhomogeneities that Operator::compute_rhs() has put in the
     * constrained entries of @p rhs. It has no ghost values.
     *
     * @throws dealii::SolverControl::NoConvergence with the best solution in @p solution.
     * @throws ExcInvalidInput if the problem has no solution.
     */
    template <typename Vector>
    SolverReport
    solve(Vector &solution, const Vector &rhs);

  private:
    dealii::SmartPointer<const Operator<dim>> matrix;
    AdditionalData                            options;
    std::shared_ptr<internal::SolverState>    state;
  };
} // namespace DoGIP

#endif

#ifndef dogip_solvers_solver_h
#define dogip_solvers_solver_h

#include <dogip/solvers/precondition_multigrid.h>

#include <deal.II/lac/solver_control.h>

namespace DoGIP
{

  /** "Epetra", whose AMG is ML, or "Tpetra", whose AMG is MueLu. The library's build chooses. */
  std::string
  trilinos_back_end();

  /** The options of a Solver. */
  struct SolverOptions
  {
    /**
     * The bound on ‖b - A x‖/‖b‖, over the unconstrained DoFs. The estimated errors of the
     * SolverReport must be as small, down to 1e-12.
     */
    double tolerance = 1e-10;

    /** The iterations after which solve() gives up. */
    unsigned int max_iterations = 1000;

    /** The preconditioner to start with. If it fails, the solver turns to a sturdier one. */
    Preconditioner preconditioner = Preconditioner::multigrid;

    /**
     * If set, it is called in each iteration with its number and the relative residual. It may be
     * set on some ranks only.
     */
    std::function<void(unsigned int, double)> progress = {};

    /**
     * On cells inside which a coefficient jumps by more than this factor, the multigrid smooths
     * with sparse factorisations. They keep the iterations few, but take memory for each such cell.
     * Infinity turns them off, and values below 10 act like 10.
     */
    double cluster_contrast = MultigridOptions().cluster_contrast;

    /**
     * Where neither a Dirichlet condition nor a reaction holds the solution, the right-hand side
     * must sum to zero. A sum of up to this fraction of its magnitudes is taken for an error of
     * the integration or of the geometry, and removed. See also Mesh::geometry_error.
     */
    double max_imbalance = 1e-7;

    /**
     * The bytes that the factors of a level, or of anisotropic cells, may take on each rank. By
     * default that is a third of memory_per_rank(). With 0, no level is factorised.
     */
    std::optional<double> factor_memory = {};

    /**
     * Whether solve() keeps the preconditioner when the operator has changed, as in a nonlinear
     * iteration or with a new time step. It is renewed once the iterations that this has cost would
     * have paid for a new one, and at once after a large change. The tolerance holds all the same.
     */
    bool keeps_preconditioner = false;

    /** About how many right-hand sides will be solved for. The more, the sooner factors of the
     * matrix pay. */
    double n_solves = 1;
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

    /**
     * An estimate of the largest error at a DoF, relative to the range of the solution. It covers
     * the iteration and rounding, but not the error of the mesh.
     */
    double solution_error = 0;

    /** An estimate of the error of the energy from the iteration and from rounding, relative to the
     * energy. */
    double energy_error = 0;

    /** Whether rounding errors keep solution_error or energy_error above both the tolerance and
     * 1e-7. */
    bool is_doubtful = false;

    /**
     * The energy a(u, u). If u has a large offset, this has more correct digits than
     * Operator::bilinear_form() can get from the rounded solution.
     */
    double energy = 0;

    /** The largest imbalance that was removed, in the measure of SolverOptions::max_imbalance. */
    double imbalance = 0;

    /** The preconditioner with which the solve ended. */
    SolverPlan plan = {};

    /** Whether that was built for an earlier operator. See SolverOptions::keeps_preconditioner. */
    bool kept_preconditioner = false;
  };

  /** A solve has failed. It is thrown on all ranks. */
  class ExcNoConvergence : public dealii::SolverControl::NoConvergence
  {
  public:
    /** Construct from the iterations, the relative residual, and sentences that name the cause. */
    ExcNoConvergence(const unsigned int n_iterations, const double residual, std::string cause)
      : NoConvergence(n_iterations, residual)
      , cause(std::move(cause))
    {}

    /** Print the cause as a part of what(). */
    void
    print_info(std::ostream &out) const override
    {
      out << "    " << cause << '\n';
    }

    /** What went wrong, and what can help. */
    std::string cause;
  };

  /**
   * Trilinos' conjugate gradients (Belos) for an Operator, with the cycle of PreconditionMultigrid.
   * It stops on estimated errors, and turns to a sturdier cycle if one fails. Set it up once, and
   * solve as often as needed:
   * @code
   * DoGIP::Solver<3> solver(laplace);
   * laplace.compute_rhs(rhs, {source});
   * solver.solve(solution, rhs);
   * @endcode
   * Where a connected part of the domain has neither a Dirichlet condition nor a reaction, the
   * solution gets zero mean on it. An elastic body likewise loses the rigid motions that its
   * supports allow. All functions are collective, the destructor too.
   *
   * Trilinos has global state, so solvers in several threads take turns. Ranks could wait for each
   * other forever that way, so a solver on several ranks throws ExcInvalidInput instead of waiting.
   */
  template <int dim>
  class Solver
  {
  public:
    /** The options, under deal.II's usual name. */
    using AdditionalData = SolverOptions;

    /** An empty solver, for a later initialize(). */
    Solver() = default;

    /** Construct an empty solver, and call initialize(). */
    explicit Solver(const Operator<dim> &matrix, const AdditionalData &additional_data = {});

    /**
     * Build the preconditioner. @p matrix must outlive the solver. If its coefficients change, the
     * next solve() updates the preconditioner, and keeps the DoFs of the levels.
     */
    void
    initialize(const Operator<dim> &matrix, const AdditionalData &additional_data = {});

    /** A temporary operator would not outlive the solver. */
    explicit Solver(const Operator<dim> &&, const AdditionalData & = {}) = delete;

    /** A temporary operator would not outlive the solver. */
    void
    initialize(const Operator<dim> &&, const AdditionalData & = {}) = delete;

    /** Change SolverOptions::tolerance for the next solves, as an inexact Newton method does. */
    void
    set_tolerance(double tolerance);

    /**
     * Solve with @p solution as the first guess; an empty vector is initialised. The result fulfils
     * the constraints, with the inhomogeneities that Operator::compute_rhs() has put in the
     * constrained entries of @p rhs. It has no ghost values.
     *
     * @throws ExcNoConvergence with the last approximation in @p solution.
     * @throws ExcInvalidInput if the problem has no solution.
     */
    template <typename Vector>
    SolverReport
    solve(Vector &solution, const Vector &rhs);

    /** Solve for several right-hand sides with one setup. @p solutions gets as many vectors, and
     * those that it has are the first guesses. */
    template <typename Vector>
    std::vector<SolverReport>
    solve(std::vector<Vector> &solutions, const std::vector<Vector> &right_hand_sides)
    {
      solutions.resize(right_hand_sides.size());
      std::vector<SolverReport> reports(solutions.size());
      for (std::size_t i = 0; i < reports.size(); ++i)
        reports[i] = solve(solutions[i], right_hand_sides[i]);
      return reports;
    }

  private:
    internal::ObserverPointer<const Operator<dim>>   matrix;
    AdditionalData                                   options;
    std::shared_ptr<internal::PlannedPreconditioner> preconditioner;
  };
} // namespace DoGIP

#endif

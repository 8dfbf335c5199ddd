#ifndef dogip_solvers_precondition_multigrid_h
#define dogip_solvers_precondition_multigrid_h

#include <dogip/operators/operator.h>
#include <dogip/solvers/solver_plan.h>

#include <optional>

namespace DoGIP
{
  namespace internal
  {
    class PlannedPreconditioner;
  }

  /** The options of a PreconditionMultigrid. */
  struct MultigridOptions
  {
    /** See SolverOptions::cluster_contrast. */
    double cluster_contrast = 150;

    /**
     * Whether the cycle may run in `float` where the matrix allows it, as that of Solver does. That
     * is faster and does CG no harm. But the cycle is then linear only to about 1e-7, which limits
     * the true residual of GMRES.
     */
    bool allows_float = false;

    /** See SolverOptions::factor_memory. */
    std::optional<double> factor_memory = {};
  };

  /**
   * The multigrid of Solver, as a preconditioner for deal.II's solvers: one V-cycle over the
   * degrees k, k/2, ..., with Trilinos' AMG at degree 1 or with factors of the last level. It is
   * linear, symmetric and positive definite.
   *
   * @code
   * DoGIP::PreconditionMultigrid<3> multigrid;
   * multigrid.initialize(laplace); // or an ElasticOperator
   * SolverCG<decltype(rhs)>(control).solve(laplace, solution, rhs, multigrid);
   * constraints.distribute(solution);
   * @endcode
   *
   * Like the operator, it is the identity on constrained DoFs. It is zero on DoFs in holes, and on
   * the constants or rigid motions that a singular operator leaves free. It takes the vectors that
   * Operator takes. All functions that compute or release the levels are collective, and the note
   * on threads at Solver applies.
   */
  template <int dim>
  class PreconditionMultigrid : public internal::EnableObserverPointer
  {
  public:
    /** The type of a DoF index. */
    using size_type = dealii::types::global_dof_index;

    /** The options, under deal.II's usual name. */
    using AdditionalData = MultigridOptions;

    /**
     * Build the levels for the coefficients that @p matrix has now. The preconditioner keeps what
     * it needs, and does not follow later changes of the operator. If it throws, the object stays
     * as it was.
     */
    void
    initialize(const Operator<dim> &matrix, const AdditionalData &additional_data = {});

    /** Release all memory. */
    void
    clear();

    /** Apply one V-cycle to @p src, which approximates the inverse of the matrix. */
    template <typename Vector>
    void
    vmult(Vector &dst, const Vector &src) const;

    /** Apply the transpose, which is vmult() since the cycle is symmetric. */
    template <typename Vector>
    void
    Tvmult(Vector &dst, const Vector &src) const
    {
      vmult(dst, src);
    }

    /** Make @p vector a vector of zeros that fits this preconditioner. */
    template <typename Vector>
    void
    initialize_dof_vector(Vector &vector) const
    {
      matrix.initialize_dof_vector(vector);
    }

    /** The number of rows. */
    size_type
    m() const
    {
      return matrix.m();
    }

    /** The number of columns. */
    size_type
    n() const
    {
      return matrix.n();
    }

    /** What initialize() has chosen for the matrix. */
    SolverPlan
    get_plan() const;

  private:
    const internal::PlannedPreconditioner &
    get_state() const;

    /** A copy of the operator, which shares its data. */
    Operator<dim>                                          matrix;
    std::shared_ptr<const internal::PlannedPreconditioner> state;
  };
} // namespace DoGIP

#endif

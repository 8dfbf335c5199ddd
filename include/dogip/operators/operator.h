#ifndef dogip_operators_operator_h
#define dogip_operators_operator_h

#include <dogip/base/dealii_versions.h>
#include <dogip/base/exceptions.h>
#include <dogip/base/types.h>
#include <dogip/coefficients/coefficient.h>
#include <dogip/integration/integration_control.h>

#include <deal.II/base/index_set.h>
#include <deal.II/lac/la_parallel_vector.h>

DEAL_II_NAMESPACE_OPEN
#ifndef DOXYGEN
template <typename>
class AffineConstraints;
#endif
DEAL_II_NAMESPACE_CLOSE

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>

namespace DoGIP
{
  namespace internal
  {
    template <typename Number>
    struct OperatorState;
    struct OperatorAccess;
  } // namespace internal

  /** The options of an Operator. */
  struct OperatorOptions
  {
    /**
     * The form in which the weights are stored. Both forms give the same product, up to rounding.
     */
    Form form = Form::moment;

    /** How the weights are integrated, and later the right-hand sides. */
    IntegrationControl integration = {};
  };

  /**
   * The matrix of -∇·(M∇u) + c u for continuous Lagrange elements on triangles or tetrahedra,
   * applied cell by cell as B̂ᵀA_TB̂. reinit() integrates the coefficients into the weights A_T.
   * After that, a product costs the same however rough they are.
   *
   * @code
   * DoGIP::Operator<3> laplace;
   * laplace.reinit(mapping, dof_handler, constraints, {diffusion, reaction});
   *
   * DoGIP::Operator<3>::VectorType rhs, solution;
   * laplace.compute_rhs(rhs, {source});
   * laplace.initialize_dof_vector(solution);
   * SolverCG<decltype(rhs)>(control).solve(laplace, solution, rhs, PreconditionIdentity());
   * constraints.distribute(solution);
   * @endcode
   *
   * <b>Constraints.</b> The matrix is the condensed one, with the rows and columns of the identity
   * for constrained DoFs. Inhomogeneities, such as Dirichlet values, enter through compute_rhs().
   *
   * <b>Holes.</b> Where both coefficients vanish there is no material. Loads count in the material
   * only, so compute_rhs() evaluates the coefficients again in cells that a hole cuts. A DoF whose
   * cells are all empty has a row of zeros. Solver leaves such DoFs out, and sets them to zero.
   *
   * <b>Vectors.</b> A `Vector` below is LinearAlgebra::distributed::Vector<Number>, on one rank
   * also dealii::Vector<Number>, and for `double` also TrilinosWrappers::MPI::Vector. Only locally
   * owned entries are read or written, so any set of ghost entries will do. A result has its ghost
   * values zeroed.
   *
   * <b>Parallel use.</b> Functions that compute are collective, and throw ExcInvalidInput on all
   * ranks together. A product exchanges messages with neighbouring ranks only, except when it first
   * meets a parallel layout that does not come from initialize_dof_vector(), which all ranks check
   * together. So all ranks must pass corresponding vectors: if one alone passes an empty one, it
   * throws, and its neighbours get NaN. An exception from a function of yours keeps its type on the
   * rank where it arose, and the other ranks throw the nearest standard exception. An object uses
   * one thread, and must not be used by two at once. Copies share their data, and count as one
   * object.
   *
   * @tparam Number `double` or `float`.
   */
  template <int dim, typename Number = double>
  class Operator : public internal::EnableObserverPointer
  {
  public:
    /** The type of the entries. */
    using value_type = Number;

    /** The type of a DoF index. */
    using size_type = dealii::types::global_dof_index;

    /** The usual vector. */
    using VectorType = dealii::LinearAlgebra::distributed::Vector<Number>;

    /** The options, under deal.II's usual name. */
    using AdditionalData = OperatorOptions;

    /**
     * Order the cells, set up the communication and compute the weights. If it throws, the object
     * stays as it was.
     *
     * @p constraints must be closed, and cover all DoFs of the locally owned cells. Products need
     * none of the arguments afterwards. compute_rhs() and update_coefficients() read the
     * triangulation again, through a clone of the mapping.
     */
    template <typename ConstraintNumber>
    void
    reinit(const dealii::Mapping<dim>                        &mapping,
           const dealii::DoFHandler<dim>                     &dof_handler,
           const dealii::AffineConstraints<ConstraintNumber> &constraints,
           const Coefficients<dim>                           &coefficients,
           const AdditionalData                              &additional_data = {});

    /**
     * Become the operator for other coefficients on the DoFs of @p other, sharing its indices. On
     * those of an ElasticOperator it acts on each component alike, so a reaction gives the mass
     * matrix. It then takes no Load.
     */
    void
    reinit(const Operator &other, const Coefficients<dim> &coefficients);

    /**
     * Compute the weights for new coefficients, and keep the DoFs, constraints and options. A
     * Solver uses the new weights from its next solve() on.
     * @throws ExcInvalidInput on an ElasticOperator, which takes an ElasticMaterial instead.
     */
    void
    update_coefficients(const Coefficients<dim> &coefficients);

    /**
     * Become a @p first + b @p second, from the weights of two operators on the same DoFs and
     * constraints. Nothing is integrated again. One of them may be this object, and the
     * inhomogeneities are those of
     * @p first. With a negative factor the result has products, but no Solver takes it. At the
     * faces of a Robin term both must have the same holes. If it throws, the object stays as it
     * was.
     */
    void
    equ(double a, const Operator &first, double b, const Operator &second);

    /**
     * Choose the diagonal entry of the constrained rows, which is 1 at first. It holds for
     * products, the diagonal and the assembled matrix of this object. A mass matrix with 0 gives
     * those rows an infinite eigenvalue in place of a false one. A Solver is not affected. Nor is
     * compute_rhs(), whose constrained entries you must multiply by the value for a solver of your
     * own.
     */
    void
    set_constrained_diagonal(Number value);

    /** Release all memory. */
    void
    clear();

    /** The number of rows. */
    size_type
    m() const;

    /** The number of columns. */
    size_type
    n() const;

    /** Make @p vector a vector of zeros that fits this operator. */
    template <typename Vector>
    void
    initialize_dof_vector(Vector &vector) const;

    /** dst = A src. */
    template <typename Vector>
    void
    vmult(Vector &dst, const Vector &src) const;

    /** dst += A src. */
    template <typename Vector>
    void
    vmult_add(Vector &dst, const Vector &src) const;

    /** dst = Aᵀ src. This equals vmult(), since the matrix is symmetric. */
    template <typename Vector>
    void
    Tvmult(Vector &dst, const Vector &src) const
    {
      vmult(dst, src);
    }

    /** dst += Aᵀ src. This equals vmult_add(), since the matrix is symmetric. */
    template <typename Vector>
    void
    Tvmult_add(Vector &dst, const Vector &src) const
    {
      vmult_add(dst, src);
    }

    /**
     * dst_i = a(u, φ_i) for the function u whose values, the constrained ones too, are in @p src.
     * The constrained entries of @p dst are zero. This is the term that a previous time step adds
     * to a right-hand side.
     */
    template <typename Vector>
    void
    vmult_plain(Vector &dst, const Vector &src) const;

    /** a(u, v) = ∫ M∇u·∇v + c u v, and the Robin term, with the constrained entries taken as they
     * are. */
    template <typename Vector>
    double
    bilinear_form(const Vector &u, const Vector &v) const;

    /**
     * The share a_T(u, v) of each cell in bilinear_form(), by active_cell_index(). It is zero on
     * the cells of other ranks. If all terms are proportional to one Coefficient::per_cell(), the
     * share divided by the cell's value is the derivative of a(u, v) by that value.
     */
    template <typename Vector>
    dealii::Vector<double>
    compute_cell_energies(const Vector &u, const Vector &v) const;

    /**
     * Compute the integrals of a load alone, as compute_rhs() would without inhomogeneities. Any
     * multiples of such vectors can be added to a right-hand side. An empty vector is initialised.
     */
    template <typename Vector>
    IntegrationReport
    compute_load(Vector &integrals, const Load<dim> &load) const;

    /**
     * Compute the right-hand side, including the effect of the inhomogeneities given to reinit().
     * The entry of a constrained DoF is its inhomogeneity. An empty vector is initialised.
     */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector &rhs, const Load<dim> &load = {}) const;

    /**
     * Compute the right-hand side with the inhomogeneities of @p constraints, such as new Dirichlet
     * values. In all else they must equal the constraints given to reinit().
     */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector                                  &rhs,
                const Load<dim>                         &load,
                const dealii::AffineConstraints<double> &constraints) const;

    /** Compute the exact diagonal. An empty vector is initialised. */
    template <typename Vector>
    void
    compute_diagonal(Vector &diagonal) const;

    /**
     * A diagonal entry, on one rank only. PreconditionChebyshev asks for it when it is given no
     * preconditioner. On several ranks, give it the inverse of compute_diagonal().
     */
    Number
    el(size_type row, size_type column) const;

    /** Assemble the matrix, for a direct solver or another preconditioner. */
    void
    compute_matrix(dealii::TrilinosWrappers::SparseMatrix &matrix) const;

    /** How the integration of the weights went. */
    IntegrationReport
    get_integration_report() const;

    /** The communicator of the triangulation. */
    MPI_Comm
    get_mpi_communicator() const;

    /** The bytes that this rank holds. */
    std::size_t
    memory_consumption() const;

    /**
     * The bytes of memory_consumption() that vmult() reads: weights, indices, constraints and
     * buffers.
     */
    std::size_t
    vmult_memory_consumption() const;

  private:
    const internal::OperatorState<Number> &
    get_state() const;

    std::shared_ptr<const internal::OperatorState<Number>> state;
    Number                                                 constrained_diagonal = 1;

    friend struct internal::OperatorAccess;
  };
} // namespace DoGIP

#endif

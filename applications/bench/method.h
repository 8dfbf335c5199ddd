#ifndef dogip_applications_bench_method_h
#define dogip_applications_bench_method_h

#include <dogip/coefficients/coefficient.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace DoGIP::applications
{
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  /** The problem that all methods are given: one mesh, one numbering and one coefficient. */
  template <int dim>
  struct Workload
  {
    const dealii::Mapping<dim>              &mapping;
    const dealii::DoFHandler<dim>           &dof_handler;
    const dealii::AffineConstraints<double> &constraints;
    bool                                     is_projection, is_constant;
    /**
     * The coefficient, either as a scalar or as a tensor. The methods with which DoGIP is
     * compared evaluate it at their quadrature points.
     */
    std::function<double(const dealii::Point<dim> &)>                          scalar;
    std::function<dealii::SymmetricTensor<2, dim>(const dealii::Point<dim> &)> tensor;
    /** The coefficient in the form that DoGIP takes, which includes the level set of a jump. */
    Coefficients<dim> coefficients;
    Coefficient<dim>  young = {};

    /**
     * Whether the problem is elasticity. Both Lamé parameters λ and μ then equal the scalar
     * coefficient, which gives a Poisson's ratio of 1/4.
     */
    bool
    is_elasticity() const
    {
      return dof_handler.get_fe().n_components() > 1;
    }
  };

  /** One way to multiply by the matrix, on vectors of its own. */
  class Method
  {
  public:
    virtual ~Method() = default;

    /**
     * src() and dst() give the locally owned entries of the argument and the result of vmult().
     */
    virtual double *
    src() = 0;

    virtual const double *
    dst() const = 0;

    virtual void
    vmult() = 0;

    /**
     * The cost of one product on this rank: the bytes that it reads beside the vectors, and its
     * multiply-adds.
     */
    double      bytes = 0, multiply_adds = 0;
    std::string details;
  };

  /** The outcome of a solve for the source 1 in each component, from numbered DoFs to the solution.
   */
  struct CheckedSolve
  {
    /** The relative residual at which the solvers stop. */
    static constexpr double tolerance = 1e-8;

    unsigned int iterations;
    /** The true relative residual, and b·x, by which the solutions are compared. */
    double residual, energy;
  };

  template <typename Matrix, typename VectorType>
  CheckedSolve
  check_solve(const Matrix      &matrix,
              const VectorType  &solution,
              const VectorType  &rhs,
              const unsigned int iterations)
  {
    VectorType residual(rhs);
    matrix.vmult(residual, solution);
    residual -= rhs;
    return {iterations, rhs.all_zero() ? 0 : residual.l2_norm() / rhs.l2_norm(), rhs * solution};
  }

  /**
   * Picard's iteration for -∇·(k(u) ∇u) = 1, from the solution for k = 1. Each method keeps its
   * preconditioner, and starts CG from the last solution.
   */
  struct PicardRun
  {
    static constexpr unsigned int n_steps = 3;

    template <typename Number>
    static Number
    conductivity(const Number &u)
    {
      return 1. + 300. * u * u;
    }

    /** For each step, the time of the new coefficient and the solve together, and CG's iterations.
     */
    std::vector<double>       seconds;
    std::vector<unsigned int> iterations;
    /** b·u after the last step. */
    double energy = 0;
  };

  /**
   * A method's product and solve for one workload, or in `obstacle` the reason why it cannot run.
   * The workload must outlive this object.
   */
  struct Candidate
  {
    std::function<std::unique_ptr<Method>()> create;
    /**
     * Set up all that the solver needs, solve, and call stop_clock() once the solution is there.
     * It is empty if the method has no solver.
     */
    std::function<CheckedSolve(const std::function<void()> &stop_clock)> solve;
    std::string                                                          obstacle = {};
    /** Empty unless the method is a MatrixFree on a scalar problem. */
    std::function<PicardRun()> picard = {};
  };
} // namespace DoGIP::applications

#endif

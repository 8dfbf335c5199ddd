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

  /** What all methods get: one mesh, one numbering, one coefficient. */
  template <int dim>
  struct Workload
  {
    const dealii::Mapping<dim>              &mapping;
    const dealii::DoFHandler<dim>           &dof_handler;
    const dealii::AffineConstraints<double> &constraints;
    bool                                     is_projection, is_constant;
    /** One of the two is set. The peers evaluate them at their quadrature points. */
    std::function<double(const dealii::Point<dim> &)>                          scalar;
    std::function<dealii::SymmetricTensor<2, dim>(const dealii::Point<dim> &)> tensor;
    /** The same for DoGIP, which is also told of a level set. */
    Coefficients<dim> coefficients;
    Coefficient<dim>  young = {};

    /** For elasticity, λ = μ is the scalar coefficient, which is a Poisson's ratio of 1/4. */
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

    /** The owned entries of the argument and of the result. */
    virtual double *
    src() = 0;

    virtual const double *
    dst() const = 0;

    virtual void
    vmult() = 0;

    /** On this rank: what one product reads beside the vectors, and what it computes. */
    double      bytes = 0, multiply_adds = 0;
    std::string details;
  };

  /** The outcome of a solve for the source 1 in each component, from numbered DoFs to the solution.
   */
  struct CheckedSolve
  {
    /** For the relative residual. */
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

  /** What a method does with a workload, which must outlive this, or why it cannot. */
  struct Candidate
  {
    std::function<std::unique_ptr<Method>()> create;
    /** It sets up all that it needs, and stops the clock once it has the solution. It may be empty.
     */
    std::function<CheckedSolve(const std::function<void()> &stop_clock)> solve;
    std::string                                                          obstacle = {};
  };
} // namespace DoGIP::applications

#endif

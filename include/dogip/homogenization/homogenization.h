#ifndef dogip_homogenization_homogenization_h
#define dogip_homogenization_homogenization_h

#include <dogip/solvers/solver.h>

#include <dogip/operators/elastic_operator.h>
#include <optional>

namespace DoGIP
{
  /**
   * Bounds on the effective conductivity M* of a periodic medium, in the order of quadratic forms:
   * reuss ≤ lower ≤ M* ≤ upper ≤ voigt.
   *
   * They are Galerkin energies, so they hold on any mesh and however early CG stops. They do assume
   * exact weights: they can be off by the relative integration error times the contrast, and by
   * rounding errors.
   */
  template <int dim>
  struct Homogenization
  {
    /** The upper bound, from the cell problems for the potential. */
    dealii::SymmetricTensor<2, dim> upper;

    /**
     * The lower bound, from the dual cell problems for the flux. It is absent with Bounds::upper.
     */
    std::optional<dealii::SymmetricTensor<2, dim>> lower;

    /** Voigt's upper bound: the mean of the coefficient. */
    dealii::SymmetricTensor<2, dim> voigt;

    /** Reuss's lower bound: the inverse of the mean of the inverse coefficient. */
    dealii::SymmetricTensor<2, dim> reuss;

    /** The periodic w_i with zero mean for which x_i + w_i solves the cell problem. */
    std::array<typename Operator<dim>::VectorType, dim> correctors;

    /** The mean of M∇(x_i + w_i) on each locally owned cell, by active_cell_index(). */
    std::array<std::vector<dealii::Tensor<1, dim>>, dim> fluxes;

    /** The iterations of all solves together, and the worst of their residuals and errors. */
    SolverReport solver_report;

    /** The worse of the integrations of the coefficient and of its inverse. */
    IntegrationReport integration_report;
  };

  /** Which bounds to compute, beside those of Voigt and Reuss. */
  enum class Bounds
  {
    both,
    upper
  };

  /**
   * Solve the cell problems on a mesh that fills a box, with matching faces on opposite sides. The
   * coefficient must be positive definite, or zero in empty pores. With those, the lower bounds are
   * zero. On a fitted mesh the bounds hold for the fitted shape. Collective.
   */
  template <int dim>
  Homogenization<dim>
  homogenize(const dealii::Mapping<dim>    &mapping,
             const dealii::DoFHandler<dim> &dof_handler,
             const Coefficient<dim>        &diffusion,
             const OperatorOptions         &operator_options = {},
             const SolverOptions           &solver_options   = {},
             Bounds                         bounds           = Bounds::both);

  /** Bounds on the effective stiffness C* of a periodic medium: reuss ≤ C* ≤ upper ≤ voigt, as for
   * Homogenization. */
  template <int dim>
  struct EffectiveStiffness
  {
    /** The upper bound, from the cell problems. */
    VoigtMatrix<dim> upper;
    /** Voigt's upper bound: the mean of the stiffness. */
    VoigtMatrix<dim> voigt;
    /**
     * Reuss's lower bound: the inverse of the mean of the inverse stiffness. It is zero with empty
     * pores.
     */
    VoigtMatrix<dim> reuss;
    /** The periodic displacements for each unit strain, as for OutputFields::vector_functions. */
    std::vector<typename Operator<dim>::VectorType> correctors;
    /** The iterations of all solves together, and the worst of their residuals and errors. */
    SolverReport solver_report;
    /** The report on the integration of the stiffness. */
    IntegrationReport integration_report;
  };

  /**
   * Bound the effective stiffness of a periodic medium, as homogenize() bounds its conductivity.
   * The DoFHandler is a scalar one, although the unknowns are displacements. Collective.
   */
  template <int dim>
  EffectiveStiffness<dim>
  homogenize_stiffness(const dealii::Mapping<dim>    &mapping,
                       const dealii::DoFHandler<dim> &dof_handler,
                       const ElasticMaterial<dim>    &material,
                       const OperatorOptions         &operator_options = {},
                       const SolverOptions           &solver_options   = {});
} // namespace DoGIP

#endif

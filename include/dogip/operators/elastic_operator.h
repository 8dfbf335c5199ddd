#ifndef dogip_operators_elastic_operator_h
#define dogip_operators_elastic_operator_h

#include <dogip/operators/operator.h>

namespace DoGIP
{
  /** Which quantity a 2D model of an isotropic material takes to be zero. */
  enum class Plane
  {
    /** Plane strain: there is no strain across the plane, as in a long body. */
    strain,
    /** Plane stress: there is no stress across the plane, as in a thin sheet. */
    stress
  };

  /** A linear elastic material: isotropic, or else with a stiffness matrix. Zero gives a hole. */
  template <int dim>
  struct ElasticMaterial
  {
    /** Young's modulus E ≥ 0. */
    Coefficient<dim> young = {};
    /**
     * Poisson's ratio ν, between -1 and 0.5. If both E and ν have a level set, give them the same
     * Coefficient for it.
     */
    Coefficient<dim> poisson = {};
    /** Whether `young` and `poisson` describe plane strain or plane stress, in 2D. */
    Plane plane = Plane::strain;
    /**
     * A stiffness matrix from Coefficient::from_stiffness(), for the parts where `young` is absent
     * or zero. It must be zero on the other parts.
     */
    Coefficient<dim> stiffness = {};
    /** m ≥ 0 in -∇·σ + m u. With c times the density, the operator is K + c M. It counts only where
     * the stiffness is not zero. */
    Coefficient<dim> mass = {};
    /** θ in σ = C (ε - θ I), such as α (T - T₀). It leaves the matrix as it is. compute_rhs(), the
     * stresses and the reactions account for it. */
    Coefficient<dim> thermal_strain = {};

    /** 1 where there is material, and 0 in the holes. */
    Coefficient<dim>
    material() const
    {
      return Coefficients<dim>{stiffness, young}.material();
    }
  };

  /** The loads on an elastic body. */
  template <int dim>
  struct ElasticLoad
  {
    /** The body force per unit volume. */
    std::array<Coefficient<dim>, dim> force = {};
    /** The surface force per unit area, by boundary id. */
    std::map<dealii::types::boundary_id, std::array<Coefficient<dim>, dim>> traction = {};
    /**
     * The pressure, by boundary id. A positive pressure pushes on the body. It does not act on a
     * face with material on both sides.
     */
    std::map<dealii::types::boundary_id, Coefficient<dim>> pressure = {};
  };

  /**
   * The matrix of -∇·σ + m u with σ = C ε(u), on an FESystem of dim Lagrange elements. It is an
   * Operator in all else, and a Solver takes it as one.
   *
   * @code
   * DoGIP::distribute_dofs(dof_handler, FESystem<3>(DoGIP::FE_SimplexLagrange<3>(3), 3));
   * DoGIP::ElasticOperator<3> stiffness;
   * stiffness.reinit(mapping, dof_handler, constraints, {210e9, 0.3});
   * @endcode
   *
   * The components of a node must have consecutive numbers, as DoGIP::distribute_dofs() makes them.
   */
  template <int dim, typename Number = double>
  class ElasticOperator : public Operator<dim, Number>
  {
  public:
    /**
     * Set up the operator for a material, as Operator::reinit() does for scalar coefficients. The
     * constraints may couple the components.
     */
    void
    reinit(const dealii::Mapping<dim>              &mapping,
           const dealii::DoFHandler<dim>           &dof_handler,
           const dealii::AffineConstraints<double> &constraints,
           const ElasticMaterial<dim>              &material,
           const OperatorOptions                   &additional_data = {});

    /** Compute the weights for a new material, and keep the DoFs, constraints and options. */
    void
    update_coefficients(const ElasticMaterial<dim> &material);

    /** Compute the integrals of an elastic load alone, as Operator::compute_load() does for a
     * scalar one. */
    template <typename Vector>
    IntegrationReport
    compute_load(Vector &integrals, const ElasticLoad<dim> &load) const;

    /**
     * Compute the right-hand side for an elastic load, as Operator::compute_rhs() does for a scalar
     * one.
     */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector &rhs, const ElasticLoad<dim> &load = {}) const;

    /**
     * Compute the right-hand side with the inhomogeneities of @p constraints, such as new
     * prescribed displacements. In all else they must equal the constraints given to reinit().
     */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector                                  &rhs,
                const ElasticLoad<dim>                  &load,
                const dealii::AffineConstraints<double> &constraints) const;
  };
} // namespace DoGIP

#endif

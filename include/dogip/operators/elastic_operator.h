#ifndef dogip_operators_elastic_operator_h
#define dogip_operators_elastic_operator_h

#include <dogip/operators/operator.h>

namespace DoGIP
{
  /** What a 2D model of an isotropic material leaves out. */
  enum class Plane
  {
    /** The strain across the plane: a long body. */
    strain,
    /** The stress across it: a thin sheet. */
    stress
  };

  /** A linear elastic material: isotropic, or else with a stiffness matrix. Zero gives a hole. */
  template <int dim>
  struct ElasticMaterial
  {
    /** E ≥ 0. */
    Coefficient<dim> young = {};
    /** ν, between -1 and 0.5. If E has a level set too, give both the same Coefficient for it. */
    Coefficient<dim> poisson = {};
    /** For those two, in 2D. */
    Plane plane = Plane::strain;
    /** From Coefficient::from_stiffness(), for the parts where E is absent or zero. It must be zero
     * on the others. */
    Coefficient<dim> stiffness = {};
    /** m ≥ 0 in -∇·σ + m u. With c times the density, the operator is K + c M. It counts only where
     * the stiffness is not zero. */
    Coefficient<dim> mass = {};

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
    /** Per volume. */
    std::array<Coefficient<dim>, dim> force = {};
    /** Per area, by boundary id. */
    std::map<dealii::types::boundary_id, std::array<Coefficient<dim>, dim>> traction = {};
    /** By boundary id. A positive pressure pushes on the body. A face with material on both sides
     * takes none. */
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
    /** See Operator::reinit(). The constraints may couple the components. */
    void
    reinit(const dealii::Mapping<dim>              &mapping,
           const dealii::DoFHandler<dim>           &dof_handler,
           const dealii::AffineConstraints<double> &constraints,
           const ElasticMaterial<dim>              &material,
           const OperatorOptions                   &additional_data = {});

    /** Compute new weights, and keep all else. */
    void
    update_coefficients(const ElasticMaterial<dim> &material);

    /** See Operator::compute_rhs(). */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector &rhs, const ElasticLoad<dim> &load = {}) const;

    /** The same for @p constraints that differ from those of reinit() in their inhomogeneities. */
    template <typename Vector>
    IntegrationReport
    compute_rhs(Vector                                  &rhs,
                const ElasticLoad<dim>                  &load,
                const dealii::AffineConstraints<double> &constraints) const;
  };
} // namespace DoGIP

#endif

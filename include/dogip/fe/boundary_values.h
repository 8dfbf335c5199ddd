#ifndef dogip_fe_boundary_values_h
#define dogip_fe_boundary_values_h

#include <dogip/base/exceptions.h>
#include <dogip/coefficients/coefficient.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>
#include <dogip/fe/pins.h>

namespace DoGIP
{
  /** A scalar function for each boundary id that has a Dirichlet condition. */
  template <int dim>
  using BoundaryValues = std::map<dealii::types::boundary_id, Coefficient<dim>>;

  /**
   * Constrain the DoFs on Dirichlet faces to the values at their nodes. It stands in for
   * VectorTools::interpolate_boundary_values(), which in deal.II 9.4 puts the values of simplex
   * elements above degree 2 on the wrong DoFs.
   *
   * A DoF that is constrained already stays as it is. Where two boundaries meet, the lower id gives
   * the value. The ids of the @p pins, such as Mesh::pins, can have values too, and come before all
   * faces.
   *
   * Pass Coefficients::material() if holes meet the boundary. Only the values on that @p material
   * then count. Faces that it does not reach stay free, nodes in a hole continue the values beside
   * them, and an id of pins that lie wholly in holes is refused. Collective.
   */
  template <int dim>
  void
  interpolate_boundary_values(const dealii::Mapping<dim>        &mapping,
                              const dealii::DoFHandler<dim>     &dof_handler,
                              const BoundaryValues<dim>         &values,
                              dealii::AffineConstraints<double> &constraints,
                              const Coefficient<dim>            &material = {},
                              const Pins<dim>                   &pins     = {});

  /**
   * Return the closed constraints of a Dirichlet problem: hanging nodes and boundary values. See
   * interpolate_boundary_values() for the arguments. Collective.
   */
  template <int dim>
  dealii::AffineConstraints<double>
  make_constraints(const dealii::Mapping<dim>    &mapping,
                   const dealii::DoFHandler<dim> &dof_handler,
                   const BoundaryValues<dim>     &values   = {},
                   const Coefficient<dim>        &material = {},
                   const Pins<dim>               &pins     = {});

  /**
   * The prescribed displacement along each axis, for each boundary id with a support. A component
   * without a value is free.
   */
  template <int dim>
  using Supports =
    std::map<dealii::types::boundary_id, std::array<std::optional<Coefficient<dim>>, dim>>;

  /**
   * Return the closed constraints of an elastic problem, whose element is an FESystem with dim
   * components: hanging nodes and the displacements that the @p supports prescribe. See
   * interpolate_boundary_values() for @p material and @p pins. Collective.
   */
  template <int dim>
  dealii::AffineConstraints<double>
  make_support_constraints(const dealii::Mapping<dim>    &mapping,
                           const dealii::DoFHandler<dim> &dof_handler,
                           const Supports<dim>           &supports,
                           const Coefficient<dim>        &material = {},
                           const Pins<dim>               &pins     = {});
} // namespace DoGIP

#endif

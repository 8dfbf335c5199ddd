#include "coefficients/material.h"
#include <dogip/fe/boundary_values.h>

#include <deal.II/dofs/dof_tools.h>

#include "coefficients/coefficient_access.h"
#include "fe/boundary_faces.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "fe/relevant_constraints.h"
#include "fe/visible_boundary.h"

namespace DoGIP
{

  template <int dim>
  void
  interpolate_boundary_values(const dealii::Mapping<dim>        &mapping,
                              const dealii::DoFHandler<dim>     &dof_handler,
                              const BoundaryValues<dim>         &values,
                              dealii::AffineConstraints<double> &constraints,
                              const Coefficient<dim>            &material)
  {
    using namespace internal;
    const ElementBasis     element = element_basis(dof_handler);
    auto                   faces   = boundary_faces_by_id(dof_handler);
    std::set<unsigned int> ids;
    for (const auto &entry : faces)
      ids.insert(entry.first);
    check_boundary_ids(values, "Dirichlet value", ids, dof_handler.get_communicator());

    std::map<dealii::types::global_dof_index, double> found;
    collectively(dof_handler.get_communicator(), [&] {
      const auto           exponents = multi_indices(dim, element.basis->degree);
      GeometrySampler<dim> sampler(mapping);
      MaterialProbe        probe(CoefficientAccess::field_or_null(material), dim);
      std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
      Cell                                         geometry;
      for (const auto &[id, function] : values)
        for (const auto &[cell, f] : faces[id])
          {
            const FieldPointer field = CoefficientAccess::field(function);
            if (field->is_tensor)
              fail("A Dirichlet value must be a scalar, not a tensor.");
            cell->get_dof_indices(dofs);
            sampler.sample(cell, geometry);
            if (!probe.reaches_face(geometry, opposite_vertex(dim, f)))
              continue;
            // A node lies on the face if its exponent for the opposite vertex is zero.
            for (unsigned int i = 0; i < dofs.size(); ++i)
              if (exponents[element.nodes[i]][opposite_vertex(dim, f)] == 0 &&
                  found.count(dofs[i]) == 0)
                {
                  const Position point = geometry.position(element.basis->nodes[element.nodes[i]]);
                  const double value = found[dofs[i]] = field->value(geometry, point).components[0];
                  if (!std::isfinite(value))
                    fail("The Dirichlet value is not a finite number at ", to_string(point, dim),
                         ": its value there is ", value, '.');
                }
          }
    });

    for (const auto &[dof, value] : found)
      if (constraints.can_store_line(dof) && !constraints.is_constrained(dof))
        {
          constraints.add_line(dof);
          constraints.set_inhomogeneity(dof, value);
        }
  }

  template <int dim>
  dealii::AffineConstraints<double>
  make_constraints(const dealii::Mapping<dim>    &mapping,
                   const dealii::DoFHandler<dim> &dof_handler,
                   const BoundaryValues<dim>     &values,
                   const Coefficient<dim>        &material)
  {
    internal::element_basis(dof_handler);
    dealii::AffineConstraints<double> constraints;
    internal::reinit_for_relevant_dofs(dof_handler, constraints);
    if (dof_handler.get_triangulation().n_levels() > 1)
      dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    interpolate_boundary_values(mapping, dof_handler, values, constraints, material);
    constraints.close();
    return constraints;
  }

  template decltype(interpolate_boundary_values<2>) interpolate_boundary_values<2>;
  template decltype(interpolate_boundary_values<3>) interpolate_boundary_values<3>;
  template decltype(make_constraints<2>)            make_constraints<2>;
  template decltype(make_constraints<3>)            make_constraints<3>;
} // namespace DoGIP

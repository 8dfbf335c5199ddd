#include "base/dealii_versions.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/material.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "fe/pin_lookup.h"
#include "fe/relevant_constraints.h"
#include "fe/supports.h"
#include "fe/visible_boundary.h"
#include <deal.II/dofs/dof_tools.h>
#include <dogip/fe/boundary_values.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** A face, an edge or a vertex of a cell, with a bit for each of its vertices. */
      template <int dim>
      using Entities =
        std::map<unsigned int,
                 std::vector<std::pair<typename dealii::DoFHandler<dim>::active_cell_iterator,
                                       unsigned int>>>;

      /** Collective. Those that this rank sees and the material reaches, for the ids of the @p
       * values. */
      template <int dim>
      Entities<dim>
      find_entities(GeometrySampler<dim>          &sampler,
                    const dealii::DoFHandler<dim> &dof_handler,
                    const BoundaryValues<dim>     &values,
                    const Coefficient<dim>        &material,
                    const Pins<dim>               &pins)
      {
        Entities<dim>          entities;
        std::set<unsigned int> ids;
        collectively(communicator_of(dof_handler), [&] {
          MaterialProbe probe(CoefficientAccess::field_or_null(material), dim);
          Cell          geometry;
          for (const auto &[id, faces] : boundary_faces_by_id(dof_handler))
            {
              ids.insert(id);
              for (std::size_t i = 0; i < faces.size() && values.count(id) > 0; ++i)
                {
                  const unsigned int vertex = opposite_vertex(dim, faces[i].second);
                  sampler.sample(faces[i].first, geometry);
                  if (probe.reaches_face(geometry, vertex))
                    entities[id].emplace_back(faces[i].first, ~(1U << vertex));
                }
            }
          if (const PinLookup lookup(pins, values); !lookup.empty())
            for (const auto &cell : dof_handler.active_cell_iterators())
              if (!cell->is_artificial())
                {
                  sampler.sample(cell, geometry);
                  lookup.for_each(geometry,
                                  [&](const unsigned int id, const unsigned int vertices) {
                                    ids.insert(id);
                                    entities[id].emplace_back(cell, vertices);
                                  });
                }
        });
        check_boundary_ids(values, "Dirichlet value", ids, communicator_of(dof_handler));
        return entities;
      }

      /** Collective. interpolate_boundary_values() for one component of an element. */
      template <int dim>
      void
      constrain_component(const dealii::Mapping<dim>        &mapping,
                          const dealii::DoFHandler<dim>     &dof_handler,
                          const ElementBasis                &element,
                          const unsigned int                 component,
                          const BoundaryValues<dim>         &values,
                          const Coefficient<dim>            &material,
                          const Pins<dim>                   &pins,
                          dealii::AffineConstraints<double> &constraints)
      {
        std::optional<GeometrySampler<dim>> sampler;
        locally([&] { sampler.emplace(mapping); });
        const Entities<dim> entities = find_entities(*sampler, dof_handler, values, material, pins);

        std::map<dealii::types::global_dof_index, double> found;
        collectively(communicator_of(dof_handler), [&] {
          const auto exponents = multi_indices(dim, element.basis->degree);
          std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
          Cell                                         geometry;
          // A pin on a face would otherwise have no effect.
          std::vector<unsigned int> ids;
          for (const auto &entry : entities)
            ids.push_back(entry.first);
          std::stable_partition(ids.begin(), ids.end(),
                                [&](const unsigned int id) { return pins.count(id) > 0; });
          for (const unsigned int id : ids)
            for (const auto &[cell, vertices] : entities.at(id))
              {
                const FieldPointer field = CoefficientAccess::field(values.at(id));
                if (field->is_tensor)
                  fail("A Dirichlet value must be a scalar, not a tensor.");
                cell->get_dof_indices(dofs);
                sampler->sample(cell, geometry);
                for (unsigned int i = 0; i < dofs.size(); ++i)
                  if (is_in_closure(exponents[element.nodes[i]], vertices) &&
                      element.components[i] == component && found.count(dofs[i]) == 0)
                    {
                      const Position point =
                        geometry.position(element.basis->nodes[element.nodes[i]]);
                      const double value = found[dofs[i]] =
                        field->value(geometry, point).components[0];
                      if (!std::isfinite(value))
                        fail("The Dirichlet value is not a finite number at ",
                             to_string(point, dim), ": its value there is ", value, '.');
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
      hanging_node_constraints(const dealii::DoFHandler<dim> &dof_handler)
      {
        dealii::AffineConstraints<double> constraints;
        reinit_for_relevant_dofs(dof_handler, constraints);
        if (dof_handler.get_triangulation().n_levels() > 1)
          dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
        return constraints;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  interpolate_boundary_values(const dealii::Mapping<dim>        &mapping,
                              const dealii::DoFHandler<dim>     &dof_handler,
                              const BoundaryValues<dim>         &values,
                              dealii::AffineConstraints<double> &constraints,
                              const Coefficient<dim>            &material,
                              const Pins<dim>                   &pins)
  {
    internal::constrain_component(mapping, dof_handler, internal::element_basis(dof_handler), 0,
                                  values, material, pins, constraints);
  }

  template <int dim>
  dealii::AffineConstraints<double>
  make_constraints(const dealii::Mapping<dim>    &mapping,
                   const dealii::DoFHandler<dim> &dof_handler,
                   const BoundaryValues<dim>     &values,
                   const Coefficient<dim>        &material,
                   const Pins<dim>               &pins)
  {
    internal::element_basis(dof_handler);
    dealii::AffineConstraints<double> constraints = internal::hanging_node_constraints(dof_handler);
    interpolate_boundary_values(mapping, dof_handler, values, constraints, material, pins);
    constraints.close();
    return constraints;
  }

  template <int dim>
  dealii::AffineConstraints<double>
  make_support_constraints(const dealii::Mapping<dim>    &mapping,
                           const dealii::DoFHandler<dim> &dof_handler,
                           const Supports<dim>           &supports,
                           const Coefficient<dim>        &material,
                           const Pins<dim>               &pins)
  {
    const internal::ElementBasis      element     = internal::element_basis(dof_handler, dim);
    dealii::AffineConstraints<double> constraints = internal::hanging_node_constraints(dof_handler);
    for (unsigned int c = 0; c < dim; ++c)
      if (const BoundaryValues<dim> values = internal::values_of_component<dim>(supports, c);
          !values.empty())
        internal::constrain_component(mapping, dof_handler, element, c, values, material, pins,
                                      constraints);
    constraints.close();
    return constraints;
  }

  template decltype(make_support_constraints<2>)    make_support_constraints<2>;
  template decltype(make_support_constraints<3>)    make_support_constraints<3>;
  template decltype(interpolate_boundary_values<2>) interpolate_boundary_values<2>;
  template decltype(interpolate_boundary_values<3>) interpolate_boundary_values<3>;
  template decltype(make_constraints<2>)            make_constraints<2>;
  template decltype(make_constraints<3>)            make_constraints<3>;
} // namespace DoGIP

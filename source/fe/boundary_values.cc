#include "base/dealii_versions.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/material.h"
#include "fe/continuation.h"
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
      /** A face, an edge or a vertex of a cell that has a Dirichlet value. */
      template <int dim>
      struct Entity
      {
        typename dealii::DoFHandler<dim>::active_cell_iterator cell;
        /** A bit mask of the cell's vertices that belong to the entity. */
        unsigned int vertices;
        bool         has_material;
      };

      template <int dim>
      using Entities = std::map<unsigned int, std::vector<Entity<dim>>>;

      using DoFValues = std::map<dealii::types::global_dof_index, double>;

      /** Collective. The entities that this rank sees, for the ids of the @p values. */
      template <int dim>
      Entities<dim>
      find_entities(GeometrySampler<dim>          &sampler,
                    MaterialProbe                 &probe,
                    const dealii::DoFHandler<dim> &dof_handler,
                    const BoundaryValues<dim>     &values,
                    const Pins<dim>               &pins)
      {
        Entities<dim>          entities;
        std::set<unsigned int> ids, ids_with_material;
        collectively(communicator_of(dof_handler), [&] {
          Cell       geometry;
          const auto add = [&](const unsigned int id, const auto &cell,
                               const unsigned int vertices) {
            entities[id].push_back({cell, vertices, probe.reaches(geometry, vertices)});
            ids.insert(id);
            if (entities[id].back().has_material)
              ids_with_material.insert(id);
          };
          for (const auto &[id, faces] : boundary_faces_by_id(dof_handler))
            {
              ids.insert(id);
              for (std::size_t i = 0; i < faces.size() && values.count(id) > 0; ++i)
                {
                  sampler.sample(faces[i].first, geometry);
                  add(id, faces[i].first, ~(1U << opposite_vertex(dim, faces[i].second)));
                }
            }
          if (const PinLookup lookup(pins, values); !lookup.empty())
            for (const auto &cell : dof_handler.active_cell_iterators())
              if (!cell->is_artificial())
                {
                  sampler.sample(cell, geometry);
                  lookup.for_each(geometry,
                                  [&](const unsigned int id, const unsigned int vertices) {
                                    add(id, cell, vertices);
                                  });
                }
        });
        check_boundary_ids(values, "Dirichlet value", ids, communicator_of(dof_handler));
        ids_with_material = dealii::Utilities::MPI::compute_set_union(ids_with_material,
                                                                      communicator_of(dof_handler));
        for (const auto &[id, edges] : pins)
          DOGIP_REQUIRE(values.count(id) == 0 || ids_with_material.count(id) > 0,
                        "A value is given for the points or lines at ",
                        to_string(to_position(edges.at(0)[0]), dim),
                        ", but they lie in a hole. Put them on the material.");
        return entities;
      }

      /** The values of one component at the nodes of the entities that share one function, but for
       * the DoFs that are @p taken. */
      template <int dim>
      DoFValues
      interpolate_on(const std::vector<Entity<dim>> &entities,
                     const Field                    &data,
                     const ElementBasis             &element,
                     const unsigned int              component,
                     GeometrySampler<dim>           &sampler,
                     MaterialProbe                  &probe,
                     const DoFValues                &taken)
      {
        if (data.is_tensor)
          fail("A Dirichlet value must be a scalar, not a tensor.");
        const auto exponents = multi_indices(dim, element.basis->degree);
        std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
        Cell                                         geometry;
        const auto for_each_node = [&](const Entity<dim> &entity, const auto &visit) {
          entity.cell->get_dof_indices(dofs);
          sampler.sample(entity.cell, geometry);
          for (unsigned int i = 0; i < dofs.size(); ++i)
            if (is_in_closure(exponents[element.nodes[i]], entity.vertices) &&
                element.components[i] == component && taken.count(dofs[i]) == 0)
              visit(dofs[i], element.basis->nodes[element.nodes[i]]);
        };

        // A node on the rim of a hole counts as one in it, since the data may jump just there.
        std::set<dealii::types::global_dof_index> in_holes;
        for (std::size_t e = 0; e < entities.size() && !data.constant_value(); ++e)
          for_each_node(entities[e], [&](const auto dof, const Barycentric &node) {
            if (!probe.is_at(geometry, node))
              in_holes.insert(dof);
          });

        std::map<dealii::types::global_dof_index, std::pair<Continuation, Position>> best;
        for (const Entity<dim> &entity : entities)
          if (std::optional<std::vector<Barycentric>> solid_points; entity.has_material)
            for_each_node(entity, [&](const auto dof, const Barycentric &node) {
              const Position point       = geometry.position(node);
              const auto [entry, is_new] = best.try_emplace(dof, Continuation(), point);
              Continuation &known        = entry->second.first;
              if (is_new)
                known.value = data.value(geometry, point).components[0];
              if (in_holes.count(dof) == 0)
                return;
              if (!solid_points)
                solid_points = probe.points_on(geometry, entity.vertices);
              if (const Continuation own = continue_into_hole(data, probe, geometry, *solid_points,
                                                              node, element.basis->degree);
                  own.coverage > known.coverage)
                known = own;
            });

        DoFValues values;
        for (const auto &[dof, entry] : best)
          if (const double value = values[dof] = entry.first.value; !std::isfinite(value))
            fail("The Dirichlet value is not a finite number at ", to_string(entry.second, dim),
                 ": its value there is ", value, '.');
        return values;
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
        MaterialProbe       probe(CoefficientAccess::field_or_null(material), dim);
        const Entities<dim> entities = find_entities(*sampler, probe, dof_handler, values, pins);

        DoFValues found;
        collectively(communicator_of(dof_handler), [&] {
          // Pins come first, since one on a face would otherwise have no effect.
          for (const bool are_pins : {true, false})
            for (const auto &[id, list] : entities)
              if ((pins.count(id) > 0) == are_pins)
                found.merge(interpolate_on(list, *CoefficientAccess::field(values.at(id)), element,
                                           component, *sampler, probe, found));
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

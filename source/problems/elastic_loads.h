#ifndef dogip_internal_problems_elastic_loads_h
#define dogip_internal_problems_elastic_loads_h

#include "problems/density.h"
#include "problems/totals.h"

// From the loads of an ElasticProblem to those on one mesh.

namespace DoGIP::internal
{
  /** The force per volume in the cells of a mesh. */
  template <int dim>
  auto
  force_on(const ElasticProblem<dim> &problem, const Mesh<dim> &mesh)
  {
    const CellGroups<dim>             groups(mesh, problem.inside, claims_of(problem.force));
    std::array<Coefficient<dim>, dim> force;
    for (unsigned int c = 0; c < dim; ++c)
      {
        std::vector<Coefficient<dim>> values;
        for (const auto &entry : problem.force.entries)
          values.push_back(entry.value[c]);
        force[c] = groups.combine(values);
      }
    return force;
  }

  /** T on a mesh. It is absent if the problem has no thermal strain. */
  template <int dim>
  std::optional<Coefficient<dim>>
  temperature_of(const ElasticProblem<dim> &problem,
                 const Mesh<dim>           &mesh,
                 const ProblemOptions      &options,
                 const MessageHandler      &on_message)
  {
    const bool is_given = !problem.temperature.entries.empty();
    DOGIP_REQUIRE(!is_given || !problem.temperature_on, "Give either ", problem.temperature.name,
                  " or a thermal problem (--thermal), but not both.");
    DOGIP_REQUIRE(!problem.expansion.entries.empty() || !(is_given || problem.temperature_on),
                  "A temperature causes no stress without ", problem.expansion.name,
                  ". Give the material its coefficient of expansion.");
    if (is_given)
      return in_cells<dim>(problem.temperature, mesh, problem.inside,
                           problem.reference_temperature);
    if (problem.temperature_on)
      {
        ProblemOptions own = options;
        own.on_message     = on_message;
        return problem.temperature_on(mesh, own);
      }
    if (!problem.expansion.entries.empty())
      send(on_message, MessageKind::warning, problem.expansion.name, " has no effect without ",
           problem.temperature.name, " or a thermal problem (--thermal).");
    return std::nullopt;
  }

  /** α (T - T₀). */
  template <int dim>
  Coefficient<dim>
  thermal_strain_of(const ElasticProblem<dim> &problem,
                    const Mesh<dim>           &mesh,
                    const Coefficient<dim>    &temperature,
                    const MessageHandler      &on_message)
  {
    return CoefficientAccess::wrap<dim>(combine_scalars(
      CoefficientAccess::field(
        property_in_cells(problem.expansion, mesh, problem.inside, 0, on_message)),
      CoefficientAccess::field(temperature),
      [reference = problem.reference_temperature](const double expansion, const double value) {
        return expansion * (value - reference);
      }));
  }

  /** Add a multiple of a field to a component of a load. */
  template <int dim>
  void
  add_to_load(Coefficient<dim> &load, const double factor, const FieldPointer &field)
  {
    if (factor != 0)
      load = CoefficientAccess::wrap<dim>(
        add_multiple(CoefficientAccess::field_or_null(load), factor, field));
  }

  /** Collective. Add the total forces to the tractions. */
  template <int dim>
  void
  add_total_forces(const ElasticProblem<dim>   &problem,
                   const GroupIds              &group_ids,
                   const OperatorState<double> &state,
                   ElasticLoad<dim>            &load)
  {
    require_distinct_groups(problem.total_force);
    for (const auto &[group, force, text] : problem.total_force.entries)
      {
        const double area =
          area_for({problem.total_force.name, group, text}, state, group_ids.at(group));
        for (const dealii::types::boundary_id id : group_ids.at(group))
          for (unsigned int c = 0; c < dim; ++c)
            add_to_load(load.traction[id][c], force[c], make_constant_field(1 / area));
      }
  }

  /** Collective. Add the weight to the force per volume, and return the mass if there is a density.
   */
  template <int dim>
  std::optional<double>
  add_weight(const ElasticProblem<dim>   &problem,
             const Mesh<dim>             &mesh,
             const OperatorState<double> &state,
             ElasticLoad<dim>            &load)
  {
    if (problem.density.entries.empty())
      {
        DOGIP_REQUIRE(problem.gravity.norm() == 0, "Gravity needs a mass. Give the material its ",
                      problem.density.name, '.');
        return std::nullopt;
      }
    const FieldPointer density = density_of(problem, mesh, state.holes);
    for (unsigned int c = 0; c < dim; ++c)
      add_to_load(load.force[c], problem.gravity[c], density);
    return total_of(state, {density});
  }
} // namespace DoGIP::internal

#endif

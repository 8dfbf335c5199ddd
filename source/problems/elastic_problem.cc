#include <dogip/problems/elastic_problem.h>
#include <dogip/results/stresses.h>

#include "fe/supports.h"
#include "geometry/points.h"
#include "operators/component_loads.h"
#include "problems/elastic_loads.h"
#include "results/extremes.h"
#include "results/group_means.h"
#include "results/nodal_fields.h"
#include "sliding/sliding_supports.h"
#include "solvers/analysis/vector_operations.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The plane model that a problem asks for, or else the mesh's file. */
      template <int dim>
      Plane
      choose_plane(const ElasticProblem<dim> &problem,
                   const PlaneModel           of_file,
                   const MessageHandler      &on_message)
      {
        DOGIP_REQUIRE(dim == 2 || problem.plane != Plane::stress,
                      "Plane stress (--plane stress) needs a 2D mesh.");
        DOGIP_REQUIRE(of_file != PlaneModel::axisymmetric,
                      "The mesh has axisymmetric elements, whose hoop strain no plane model has. "
                      "Revolve the section, and mesh that body with tetrahedra.");
        const Plane chosen =
          problem.plane.value_or(of_file == PlaneModel::stress ? Plane::stress : Plane::strain);
        if (problem.young.entries.empty())
          return chosen;
        if (of_file == PlaneModel::mixed)
          send(on_message, MessageKind::warning,
               "The mesh has elements of both plane stress and plane strain, but all are solved in "
               "plane ",
               chosen == Plane::stress ? "stress." : "strain.");
        else if (!problem.plane && of_file == PlaneModel::stress)
          send(on_message, MessageKind::note,
               "The mesh has elements of plane stress, and is solved as such. Asking for plane "
               "strain (--plane strain) overrides that.");
        return chosen;
      }

      /** Take the ids of some named groups out of a support for the whole boundary.
       */
      void
      leave_out(const GroupIds &loaded, GroupIds &supported)
      {
        for (auto &[support, held_ids] : supported)
          for (const auto &[group, ids] : loaded)
            if (is_whole_boundary(support) && !is_whole_boundary(group))
              for (const dealii::types::boundary_id id : ids)
                held_ids.erase(id);
      }

      /** Make an operator that of another load case, with a thermal strain of its own. */
      template <int dim>
      void
      share_operator(const ElasticOperator<dim> &other,
                     const Coefficient<dim>     &thermal_strain,
                     ElasticOperator<dim>       &matrix)
      {
        matrix = other;
        if (thermal_strain.empty() && !OperatorAccess::state(other)->terms.thermal_strain)
          return;
        const auto state = std::make_shared<OperatorState<double>>(*OperatorAccess::state(other));
        state->terms.thermal_strain = CoefficientAccess::field_or_null(thermal_strain);
        state->known_thermal_load.reset();
        OperatorAccess::set_state(matrix, state);
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  ElasticMaterial<dim>
  ElasticProblem<dim>::material_on(const Mesh<dim> &mesh, const MessageHandler &on_message) const
  {
    using namespace internal;
    const std::size_t n_isotropic = young.entries.size(), n_anisotropic = stiffness.entries.size();
    DOGIP_REQUIRE(n_isotropic > 0 ? !poisson.entries.empty() : n_anisotropic > 0,
                  "Give the material either by both ", young.name, " and ", poisson.name,
                  ", or by ", stiffness.name, '.');
    const CellGroups<dim> laws(mesh, this->inside, claims_of(young, stiffness));
    DOGIP_REQUIRE(laws.unclaimed().empty(), n_isotropic > 0 ? young.name : stiffness.name,
                  " has no value for ", laws.unclaimed(), ". For a hole, give it 0.");

    // Each of the two laws is zero where an entry of the other one applies.
    ElasticMaterial<dim> material;
    material.plane = choose_plane(*this, mesh.plane_model, on_message);
    if (n_isotropic > 0)
      {
        std::vector<Coefficient<dim>> moduli = values_of(young);
        moduli.resize(n_isotropic + n_anisotropic);
        material.young = laws.combine(moduli);
        // A hole needs no ratio. Anywhere else, the operator refuses this one.
        material.poisson = in_cells<dim>(poisson, mesh, this->inside, NAN);
      }
    else if (!poisson.entries.empty())
      send(on_message, MessageKind::warning, poisson.name, " has no effect, since no material has ",
           young.name, '.');
    if (n_anisotropic > 0)
      {
        std::vector<Coefficient<dim>> matrices = values_of(stiffness);
        matrices.insert(matrices.begin(), n_isotropic, {});
        material.stiffness = laws.combine(matrices);
      }
    return material;
  }

  template <int dim>
  DiscreteElasticProblem<dim>::DiscreteElasticProblem(const ElasticProblem<dim>    &problem,
                                                      const Mesh<dim>              &mesh,
                                                      const ProblemOptions         &options,
                                                      const DiscreteElasticProblem *other_case)
    : DiscreteProblem<dim>(problem, mesh, options)
    , points(problem.probes)
  {
    using namespace internal;
    ElasticMaterial<dim> material = problem.material_on(mesh, this->message_handler());
    plane                         = material.plane;
    if (dim == 2 && !material.stiffness.empty() && plane == Plane::strain)
      send(options.on_message, MessageKind::note, "A 3x3 ", problem.stiffness.name,
           " does not tell the stress across the plane. The von Mises stress "
           "takes sigma_zz as 0 there, which is right in plane stress only.");

    const GroupIds pulled  = find_boundary_ids(problem, mesh, claims_of(problem.traction)),
                   pressed = find_boundary_ids(problem, mesh, claims_of(problem.pressure)),
                   forced  = find_boundary_ids(problem, mesh, claims_of(problem.total_force));
    load                   = {force_on(problem, mesh), on_boundary(problem.traction, pulled),
                              on_boundary(problem.pressure, pressed)};
    if (const auto given = temperature_of(problem, mesh, options, this->message_handler()))
      {
        DOGIP_REQUIRE(dim == 3 || material.stiffness.empty() || plane == Plane::stress, "A 3x3 ",
                      problem.stiffness.name,
                      " does not tell the stress across the plane, which a thermal strain needs in "
                      "plane strain. Use plane stress, or Young's modulus and Poisson's ratio.");
        temperature = *given;
        material.thermal_strain =
          thermal_strain_of(problem, mesh, temperature, this->message_handler());
      }

    this->distribute_dofs(dim);
    const dealii::AffineConstraints<double> constraints =
      set_supports(problem, material.material(), {pulled, pressed, forced});
    if (other_case != nullptr)
      share_operator(other_case->matrix, material.thermal_strain, matrix);
    else
      matrix.reinit(*mesh.mapping, this->dof_handler, constraints, material,
                    options.operator_options);
    add_total_forces(problem, forced, *OperatorAccess::state(matrix), load);
    mass = add_weight(problem, mesh, *OperatorAccess::state(matrix), load);
    this->finish_setup(material.material(), points,
                       [&] { return matrix.compute_rhs(this->rhs, load, constraints); });
  }

  template <int dim>
  dealii::AffineConstraints<double>
  DiscreteElasticProblem<dim>::set_supports(const ElasticProblem<dim>             &problem,
                                            const Coefficient<dim>                &material,
                                            const std::vector<internal::GroupIds> &loaded)
  {
    using namespace internal;
    const Mesh<dim> &body = this->mesh;
    // Two groups that overlap slide alike, so each is looked up by itself.
    for (const std::string &group : problem.sliding)
      sliding_ids.merge(
        find_boundary_ids(problem, body, {Claim{"The sliding support", group, ""}}));
    fixed_ids = find_boundary_ids(problem, body, claims_of(problem.displacement),
                                  problem.displacement.entries.size());
    for (GroupIds *supported : {&fixed_ids, &sliding_ids})
      {
        for (const GroupIds &others : loaded)
          leave_out(others, *supported);
        leave_out(GroupIds(fixed_ids), *supported);
        leave_out(GroupIds(sliding_ids), *supported);
        for (const auto &[group, ids] : *supported)
          this->group_ids[group].insert(ids.begin(), ids.end());
      }

    supports = on_boundary(problem.displacement, fixed_ids);
    for (unsigned int c = 0; c < dim; ++c)
      this->fixed_values.push_back(values_of_component<dim>(supports, c));
    dealii::AffineConstraints<double> constraints = make_support_constraints<dim>(
      *body.mapping, this->dof_handler, supports, material, body.pins);
    std::map<dealii::types::boundary_id, std::string> names;
    for (const auto &[group, ids] : sliding_ids)
      for (const dealii::types::boundary_id id : ids)
        names[id] = "The sliding support '" + group + "'";
    if (!names.empty())
      sliding = std::make_shared<SlidingSupports>(
        body, this->dof_handler, names, CoefficientAccess::field_or_null(material), constraints);
    if (sliding && !sliding->smoothed_group.empty())
      send(this->options.on_message, MessageKind::note, sliding->smoothed_group,
           " has flat faces with kinks of less than 40 degrees, which count as one smooth surface. "
           "If those are creases, give each plane a group of its own. If the surface is curved, a "
           "mesh of second order follows it better.");
    return constraints;
  }

  template <int dim>
  void
  DiscreteElasticProblem<dim>::evaluate_reactions(const VectorType   &solution,
                                                  ElasticResult<dim> &result) const
  {
    using namespace internal;
    const auto add = [&](Reactions reactions, const GroupIds &groups) {
      for (const auto &[id, reaction] : reactions)
        result.net_reaction += to_point<dim>(reaction.force);
      for (const auto &[group, ids] : groups)
        {
          Reaction sum;
          for (const dealii::types::boundary_id id : ids)
            sum += reactions[id];
          result.reactions[group] += to_point<dim>(sum.force);
          result.reaction_moments[group] += to_point<3>(sum.moment);
        }
    };
    const OperatorState<double>     &state  = *OperatorAccess::state(matrix);
    const std::vector<ComponentLoad> loads  = fields_of(load);
    std::vector<double>              forces = internal_forces_of(state, solution);
    add(sliding ? sliding->take_reactions(state, solution, loads, forces) : Reactions(),
        sliding_ids);
    add(find_reactions(state, solution, forces, loads,
                       values_of_components<dim>(supports, this->mesh.pins)),
        fixed_ids);
  }

  template <int dim>
  ElasticResult<dim>
  DiscreteElasticProblem<dim>::evaluate(const VectorType   &solution,
                                        const SolverReport &report) const
  {
    ElasticResult<dim> result;
    this->evaluate_integrals(solution, report, result);
    const internal::OperatorState<double> &state = *internal::OperatorAccess::state(matrix);
    if (const internal::ThermalLoad &thermal = state.thermal_load(); !thermal.forces.empty())
      result.energy = std::max(
        result.energy + thermal.energy -
          2 * internal::inner_product(state.layout(), thermal.forces.data(), solution.begin()),
        0.);
    const Stresses<dim> stresses = compute_stresses(matrix, solution, false);
    result.max_von_mises         = stresses.greatest;
    result.max_von_mises_at      = stresses.place;
    result.plane                 = plane;
    result.mass                  = mass;
    evaluate_reactions(solution, result);
    const auto [farthest, its_place] = internal::greatest_displacement(state, solution);
    result.max_displacement          = farthest;
    result.max_displacement_at       = internal::to_point<dim>(its_place);

    const auto displacements            = this->probes->values(solution),
               tensors                  = this->probes->fluxes(solution);
    const std::vector<double> von_mises = this->probes->von_mises_stresses(solution);
    for (std::size_t p = 0; p < points.size(); ++p)
      {
        result.probes.push_back({dealii::Tensor<1, dim>(dealii::make_array_view(displacements[p])),
                                 tensors[p], von_mises[p]});
        // The search for the greatest stress is a local one in each cell, so a probe may know
        // better.
        if (von_mises[p] > result.max_von_mises)
          {
            result.max_von_mises    = von_mises[p];
            result.max_von_mises_at = points[p];
          }
      }

    for (const auto &[name, group] : this->reported_groups)
      {
        const auto [measure, means] = internal::find_group_means(state, solution, group, name);
        const auto [peak, place]    = internal::greatest_stress(state, solution, &group);
        result.groups[name]         = {measure, internal::to_point<dim>(means), peak,
                                       internal::to_point<dim>(place)};
      }
    return result;
  }

  template <int dim>
  OutputFields<dim>
  DiscreteElasticProblem<dim>::output_fields(const VectorType &solution) const
  {
    OutputFields<dim> fields{{{"displacement", &solution}}};
    fields.piecewise =
      internal::make_stress_fields(*internal::OperatorAccess::state(matrix), solution,
                                   internal::CoefficientAccess::field_or_null(temperature));
    return fields;
  }

  template struct ElasticProblem<2>;
  template struct ElasticProblem<3>;
  template class DiscreteElasticProblem<2>;
  template class DiscreteElasticProblem<3>;
} // namespace DoGIP

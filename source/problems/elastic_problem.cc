#include <dogip/problems/elastic_problem.h>
#include <dogip/results/stresses.h>

#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "fe/supports.h"
#include "geometry/points.h"
#include "problems/groups.h"
#include "results/extremes.h"
#include "results/group_means.h"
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
        DOGIP_REQUIRE(!is_given || !problem.temperature_on, "Give either ",
                      problem.temperature.name, " or a thermal problem (--thermal), but not both.");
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

      /** Take the ids of the named groups that have a load out of a support for the whole boundary.
       */
      void
      leave_out_loads(const GroupIds &loaded, GroupIds &supported)
      {
        for (auto &[support, held_ids] : supported)
          for (const auto &[group, ids] : loaded)
            if (is_whole_boundary(support) && !is_whole_boundary(group))
              for (const dealii::types::boundary_id id : ids)
                held_ids.erase(id);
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
  DiscreteElasticProblem<dim>::DiscreteElasticProblem(const ElasticProblem<dim> &problem,
                                                      const Mesh<dim>           &mesh,
                                                      const ProblemOptions      &options)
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
                   pressed = find_boundary_ids(problem, mesh, claims_of(problem.pressure));
    load                   = {force_on(problem, mesh), on_boundary(problem.traction, pulled),
                              on_boundary(problem.pressure, pressed)};
    this->group_ids        = find_boundary_ids(problem, mesh, claims_of(problem.displacement),
                                               problem.displacement.entries.size());
    leave_out_loads(pulled, this->group_ids);
    leave_out_loads(pressed, this->group_ids);
    supports = on_boundary(problem.displacement, this->group_ids);
    for (unsigned int c = 0; c < dim; ++c)
      this->fixed_values.push_back(values_of_component<dim>(supports, c));

    if (const auto temperature = temperature_of(problem, mesh, options, this->message_handler()))
      material.thermal_strain =
        thermal_strain_of(problem, mesh, *temperature, this->message_handler());

    this->distribute_dofs(dim);
    matrix.reinit(*mesh.mapping, this->dof_handler,
                  make_support_constraints<dim>(*mesh.mapping, this->dof_handler, supports,
                                                material.material(), mesh.pins),
                  material, options.operator_options);
    this->finish_setup(material.material(), points,
                       [&] { return matrix.compute_rhs(this->rhs, load); });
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
    result.reactions             = internal::sum_by_group(
                  compute_reactions<dim>(matrix, solution, load, supports, this->mesh.pins), this->group_ids);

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
    fields.piecewise = compute_stress_fields(matrix, solution);
    return fields;
  }

  template struct ElasticProblem<2>;
  template struct ElasticProblem<3>;
  template class DiscreteElasticProblem<2>;
  template class DiscreteElasticProblem<3>;
} // namespace DoGIP

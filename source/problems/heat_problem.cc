#include <dogip/problems/heat_problem.h>

#include "base/dealii_versions.h"

#include "operators/component_loads.h"
#include "problems/groups.h"
#include "problems/heat_data.h"
#include "problems/totals.h"
#include "results/balance.h"
#include "results/extremes.h"
#include "results/group_means.h"
#include "results/nodal_fields.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The field of a temperature that the user gives, which cannot depend on u. */
      template <int dim>
      FieldPointer
      given_temperature(const Coefficient<dim> &value, const std::string &name)
      {
        FieldPointer field = CoefficientAccess::field(value);
        DOGIP_REQUIRE(!Dependence({field}).on_u, "The temperature of ", name,
                      " cannot depend on u.");
        return field;
      }

      /** Fill in the conditions on the faces. */
      template <int dim>
      void
      add_conditions(const HeatProblem<dim> &problem, const GroupIds &group_ids, HeatData &data)
      {
        for (const auto &[id, value] : on_boundary(problem.dirichlet, group_ids))
          data.dirichlet[id] = given_temperature(value, problem.dirichlet.name);
        for (const auto &[id, inflow] : on_boundary(problem.neumann, group_ids))
          data.faces[id].inflow = CoefficientAccess::field(inflow);
        for (const auto &[id, convection] : on_boundary(problem.robin, group_ids))
          {
            data.faces[id].film  = CoefficientAccess::field(convection.transfer);
            data.faces[id].fluid = given_temperature(convection.ambient, problem.robin.name);
          }
        data.absolute_zero    = problem.absolute_zero;
        data.stefan_boltzmann = problem.stefan_boltzmann;
        DOGIP_REQUIRE(data.stefan_boltzmann > 0 && std::isfinite(data.stefan_boltzmann),
                      "The Stefan-Boltzmann constant must be positive, but is ",
                      data.stefan_boltzmann, '.');
        for (const auto &[id, radiation] : on_boundary(problem.radiation, group_ids))
          {
            data.faces[id].emissivity = CoefficientAccess::field(radiation.emissivity);
            data.faces[id].surroundings =
              given_temperature(radiation.ambient, problem.radiation.name);
            data.faces[id].black_body =
              make_black_body_law(data.stefan_boltzmann, data.absolute_zero.value_or(0));
          }
      }

      /** Collective. Add the powers to the source and to the inflows. */
      template <int dim>
      void
      add_powers(const HeatProblem<dim>      &problem,
                 const Mesh<dim>             &mesh,
                 const GroupIds              &group_ids,
                 const OperatorState<double> &state,
                 HeatData                    &data)
      {
        const auto field_of = [](const Coefficient<dim> &total, const Claim &claim) {
          FieldPointer field = CoefficientAccess::field(total);
          DOGIP_REQUIRE(at_time(field, 0)->constant_value(), claim.quantity, " on '", claim.group,
                        "' is a total, and so can depend on nothing but t.");
          return field;
        };
        require_distinct_groups(problem.power);
        require_distinct_groups(problem.heat_flow);
        for (const auto &[group, power, text] : problem.power.entries)
          {
            const Claim           claim{problem.power.name, group, text};
            const CellGroups<dim> cells(mesh, problem.inside, {claim});
            const double          volume =
              measure_for(claim, state, {CoefficientAccess::field(cells.combine({1.}))});
            data.source = add_multiple(data.source, 1 / volume,
                                       CoefficientAccess::field(cells.combine(
                                         {CoefficientAccess::wrap<dim>(field_of(power, claim))})));
          }
        for (const auto &[group, power, text] : problem.heat_flow.entries)
          {
            const Claim  claim{problem.heat_flow.name, group, text};
            const double area = area_for(claim, state, group_ids.at(group));
            for (const dealii::types::boundary_id id : group_ids.at(group))
              data.faces[id].inflow =
                add_multiple(data.faces[id].inflow, 1 / area, field_of(power, claim));
          }
      }

      /** Collective. A first guess for u: the middle of the boundary values and of the uniform
       * ambients. A body that radiates must not be so cold that it hardly does. */
      double
      guess_temperature(const HeatData                          &data,
                        const dealii::AffineConstraints<double> &constraints,
                        MPI_Comm                                 communicator)
      {
        Interval given;
        for (const auto &line : constraints.get_lines())
          if (line.entries.empty())
            given.include(line.inhomogeneity);
        for (const auto &[id, face] : data.faces)
          for (const FieldPointer &ambient : {face.fluid, face.surroundings})
            if (const auto value = ambient ? at_time(ambient, 0)->constant_value() : std::nullopt)
              given.include(value->components[0]);
        given               = over_all_ranks(given, communicator);
        const double middle = given.length() < 0 ? 0 : given.lowest + given.length() / 2;
        return data.radiates() ?
                 std::max(middle, data.absolute_zero.value_or(0) + data.natural_temperature()) :
                 middle;
      }

      template <int dim>
      std::map<dealii::types::boundary_id, Coefficient<dim>>
      coefficients_of(const FieldsById &fields, const double time = 0)
      {
        std::map<dealii::types::boundary_id, Coefficient<dim>> coefficients;
        for (const auto &[id, field] : fields)
          coefficients[id] = CoefficientAccess::wrap<dim>(at_time(field, time));
        return coefficients;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Coefficient<dim>
  HeatProblem<dim>::diffusion_on(const Mesh<dim> &mesh, const MessageHandler &on_message) const
  {
    return internal::property_in_cells(diffusion, mesh, this->inside, 1, on_message);
  }

  template <int dim>
  Coefficient<dim>
  HeatResult<dim>::temperature() const
  {
    DOGIP_REQUIRE(this->discrete != nullptr, "This result does not come from a driver such as "
                                             "solve(). Call Coefficient::from_solution() instead.");
    return Coefficient<dim>::from_solution(
      this->discrete->get_matrix(), this->solution,
      [](const dealii::Point<dim> & /*point*/, const double u) { return u; });
  }

  template <int dim>
  DiscreteHeatProblem<dim>::DiscreteHeatProblem(const HeatProblem<dim>    &problem,
                                                const Mesh<dim>           &mesh,
                                                const ProblemOptions      &options,
                                                const DiscreteHeatProblem *other_case)
    : DiscreteProblem<dim>(problem, mesh, options)
  {
    using namespace internal;
    using Access   = CoefficientAccess;
    const auto own = std::make_shared<HeatData>();
    data           = own;
    own->diffusion = Access::field_or_null(problem.diffusion_on(mesh, this->message_handler()));
    own->reaction  = Access::field_or_null(in_cells(problem.reaction, mesh, problem.inside));
    own->source    = Access::field_or_null(in_cells(problem.source, mesh, problem.inside));
    own->capacity  = Access::field(
       property_in_cells(problem.capacity, mesh, problem.inside, 1, this->message_handler()));
    own->material   = lasting_material_of({own->diffusion, own->reaction});
    this->group_ids = find_boundary_ids(problem, mesh,
                                        claims_of(problem.dirichlet, problem.neumann, problem.robin,
                                                  problem.radiation, problem.heat_flow),
                                        problem.dirichlet.entries.size());
    add_conditions(problem, this->group_ids, *own);

    this->distribute_dofs(1);
    const Coefficient<dim>                  material    = Access::wrap<dim>(own->material);
    const dealii::AffineConstraints<double> constraints = make_constraints(
      *mesh.mapping, this->dof_handler, coefficients_of<dim>(own->dirichlet), material, mesh.pins);
    own->default_guess = guess_temperature(*own, constraints, communicator_of(this->dof_handler));

    own->initial = at_time(
      given_temperature(in_cells<dim>(problem.initial, mesh, problem.inside, own->default_guess),
                        problem.initial.name),
      0);

    const HeatState state =
      make_heat_state(0, own->initial, options.degree, std::abs(own->default_guess));
    if (other_case != nullptr && !other_case->data->dependence().on_u && !own->dependence().on_u)
      matrix = other_case->matrix;
    else
      matrix.reinit(*mesh.mapping, this->dof_handler, constraints,
                    {Access::wrap<dim>(state.value_of(own->diffusion)),
                     Access::wrap<dim>(own->reaction_at(state)),
                     coefficients_of<dim>(own->transfer_at(state))},
                    options.operator_options);
    add_powers(problem, mesh, this->group_ids, *OperatorAccess::state(matrix), *own);
    set_data(state);
    this->finish_setup(material, problem.probes,
                       [&] { return matrix.compute_rhs(this->rhs, load, constraints); });
  }

  template <int dim>
  void
  DiscreteHeatProblem<dim>::set_data(const internal::HeatState &state)
  {
    using Access       = internal::CoefficientAccess;
    this->fixed_values = {internal::coefficients_of<dim>(data->dirichlet, state.time)};
    damping            = Access::wrap<dim>(data->damping_at(state));
    load.source        = Access::wrap<dim>(state.load_of(data->source));
    for (const auto &[id, face] : data->faces)
      load.neumann[id] = Access::wrap<dim>(face.load_at(state));
  }

  template <int dim>
  HeatResult<dim>
  DiscreteHeatProblem<dim>::evaluate(const VectorType &solution, const SolverReport &report) const
  {
    HeatResult<dim> result;
    this->evaluate_integrals(solution, report, result);
    const internal::OperatorState<double> &state = *internal::OperatorAccess::state(matrix);
    const Balance                          balance =
      internal::balance_of(state, solution, internal::fields_of(load, state)[0],
                           internal::fields_of(this->fixed_values[0]),
                           {this->mesh.pins, this->fixed_values[0]}, storage);
    // The solver's energy has more correct digits, but includes the terms of the faces and of the
    // capacity.
    if (!state.terms.transfer.empty() || storage.size() > 0)
      result.energy = balance.energy;
    if (!damping.empty())
      {
        Operator<dim> added;
        added.reinit(matrix, {{}, damping});
        result.energy = std::max(result.energy - added.bilinear_form(solution, solution), 0.);
      }
    result.n_nonlinear_iterations = n_nonlinear_iterations;
    result.u_min                  = balance.lowest;
    result.u_max                  = balance.highest;
    result.fluxes                 = internal::sum_by_group(balance.fluxes, this->group_ids);
    for (const auto &[id, flux] : balance.fluxes)
      result.net_flux += flux;

    const auto at_probes = this->probes->values(solution), fluxes = this->probes->fluxes(solution);
    for (std::size_t p = 0; p < at_probes.size(); ++p)
      {
        const double u = at_probes[p][0];
        result.probes.push_back({u, dealii::Tensor<1, dim>(dealii::make_array_view(fluxes[p]))});
        // The search for the extremes is a local one in each cell, so a probe may know better.
        result.u_min = std::min(result.u_min, u);
        result.u_max = std::max(result.u_max, u);
      }

    for (const auto &[name, group] : this->reported_groups)
      {
        const auto [measure, means] = internal::find_group_means(state, solution, group, name);
        const auto pieces           = internal::pieces_of(state, &group);
        const auto extreme          = [&](const double sign) {
          const auto quantity = [sign](const internal::CellSolution &function,
                                       const internal::Barycentric  &point) {
            return sign * function.value(point)[0];
          };
          return sign * internal::greatest_on(state, solution, pieces, quantity).first;
        };
        result.groups[name] = {measure, means[0], extreme(-1), extreme(1)};
      }
    return result;
  }

  template <int dim>
  OutputFields<dim>
  DiscreteHeatProblem<dim>::output_fields(const VectorType &solution) const
  {
    OutputFields<dim> fields{{{"u", &solution}}, {{"flux", compute_cell_fluxes(matrix, solution)}}};
    fields.piecewise =
      internal::make_flux_field(*internal::OperatorAccess::state(matrix), solution);
    return fields;
  }

  template struct HeatProblem<2>;
  template struct HeatProblem<3>;
  template struct HeatResult<2>;
  template struct HeatResult<3>;
  template class DiscreteHeatProblem<2>;
  template class DiscreteHeatProblem<3>;
} // namespace DoGIP

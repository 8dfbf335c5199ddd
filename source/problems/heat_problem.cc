#include <dogip/problems/heat_problem.h>
#include <dogip/results/fluxes.h>

#include "geometry/points.h"
#include "problems/groups.h"
#include "results/extremes.h"
#include "results/group_means.h"

namespace DoGIP
{
  template <int dim>
  Coefficient<dim>
  HeatProblem<dim>::diffusion_on(const Mesh<dim> &mesh, const MessageHandler &on_message) const
  {
    using namespace internal;
    const CellGroups<dim> groups(mesh, this->inside, claims_of(diffusion));
    // Unlike a missing source, a material that was forgotten gets a value that means nothing.
    if (const std::string missing = groups.unclaimed();
        !missing.empty() && groups.names_materials())
      send(
        on_message, MessageKind::warning, diffusion.name, " has no value for ", missing,
        ", so that gets the default 1. Give it one, or an entry without a name for all the rest.");
    return groups.combine(values_of(diffusion), 1.);
  }

  template <int dim>
  DiscreteHeatProblem<dim>::DiscreteHeatProblem(const HeatProblem<dim> &problem,
                                                const Mesh<dim>        &mesh,
                                                const ProblemOptions   &options)
    : DiscreteProblem<dim>(problem, mesh, options)
  {
    using namespace internal;
    Coefficients<dim> coefficients{problem.diffusion_on(mesh, this->message_handler()),
                                   in_cells(problem.reaction, mesh, problem.inside)};
    load.source = in_cells(problem.source, mesh, problem.inside);
    this->group_ids =
      find_boundary_ids(problem, mesh, claims_of(problem.dirichlet, problem.neumann, problem.robin),
                        problem.dirichlet.entries.size());
    this->fixed_values = {on_boundary(problem.dirichlet, this->group_ids)};
    load.neumann       = on_boundary(problem.neumann, this->group_ids);
    for (const auto &[id, convection] : on_boundary(problem.robin, this->group_ids))
      {
        coefficients.transfer[id] = convection.transfer;
        load.ambient[id]          = convection.ambient;
      }

    this->distribute_dofs(1);
    const Coefficient<dim> material = coefficients.material();
    matrix.reinit(*mesh.mapping, this->dof_handler,
                  make_constraints(*mesh.mapping, this->dof_handler, this->fixed_values[0],
                                   material, mesh.pins),
                  coefficients, options.operator_options);
    this->finish_setup(material, problem.probes,
                       [&] { return matrix.compute_rhs(this->rhs, load); });
  }

  template <int dim>
  HeatResult<dim>
  DiscreteHeatProblem<dim>::evaluate(const VectorType &solution, const SolverReport &report) const
  {
    HeatResult<dim> result;
    this->evaluate_integrals(solution, report, result);
    const Balance balance =
      compute_balance(matrix, solution, load, this->fixed_values[0], this->mesh.pins);
    // The solver's energy has more correct digits, but includes the term of convection.
    if (!load.ambient.empty())
      result.energy = balance.energy;
    result.u_min  = balance.lowest;
    result.u_max  = balance.highest;
    result.fluxes = internal::sum_by_group(balance.fluxes, this->group_ids);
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

    const internal::OperatorState<double> &state = *internal::OperatorAccess::state(matrix);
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
    return {{{"u", &solution}}, {{"flux", compute_cell_fluxes(matrix, solution)}}};
  }

  template struct HeatProblem<2>;
  template struct HeatProblem<3>;
  template class DiscreteHeatProblem<2>;
  template class DiscreteHeatProblem<3>;
} // namespace DoGIP

#include "solve/problem.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    nlohmann::ordered_json
    solve_in(const Problem &problem, Inputs &inputs)
    {
      Run<dim>                     run(problem, inputs, 1);
      const ExpressionFields<dim> &fields = run.fields;
      Coefficients<dim>            coefficients{fields.in_cells("diffusion", problem.diffusion, 1),
                                     fields.in_cells("reaction", problem.reaction, 0)};
      Load<dim>                    load{fields.in_cells("source", problem.source, 0)};
      BoundaryValues<dim>          values;
      const std::vector<Condition> conditions = fields.on_boundary(
        {{"dirichlet", problem.dirichlet}, {"neumann", problem.neumann}, {"robin", problem.robin}},
        true);
      for (const Condition &condition : conditions)
        {
          const auto assign = [&](BoundaryValues<dim> &target, const std::string &text) {
            const Coefficient<dim> function = fields.parse(condition.option, text);
            for (const dealii::types::boundary_id id : condition.ids)
              target[id] = function;
          };
          if (condition.option != "robin")
            {
              assign(condition.option == "dirichlet" ? values : load.neumann, condition.expression);
              continue;
            }
          const std::vector<std::string> parts = split_components("robin", condition.expression, 2);
          assign(coefficients.transfer, parts[0]);
          assign(load.ambient, parts[1]);
        }

      run.distribute_dofs(FE_SimplexLagrange<dim>(problem.degree));
      const Mesh<dim> &mesh = run.mesh;
      Operator<dim>    matrix;
      matrix.reinit(*mesh.mapping, run.dof_handler,
                    make_constraints(*mesh.mapping, run.dof_handler, values,
                                     coefficients.material(), mesh.pins),
                    coefficients, problem.settings.operator_options());
      run.solve(matrix, coefficients.material(),
                [&](auto &rhs) { return matrix.compute_rhs(rhs, load); });
      run.write([&] {
        return OutputFields<dim>{{{"u", &run.solution}},
                                 {{"flux", compute_cell_fluxes(matrix, run.solution)}}};
      });

      const Balance balance = compute_balance(matrix, run.solution, load, values, mesh.pins);
      nlohmann::ordered_json result = run.figures(matrix);
      if (!coefficients.transfer.empty())
        result["energy"] = balance.energy;
      result.update({{"u_min", balance.lowest},
                     {"u_max", balance.highest},
                     {"fluxes", nlohmann::ordered_json::object()}});
      for (const Condition &condition : conditions)
        {
          double total = 0;
          for (const dealii::types::boundary_id id : condition.ids)
            total += balance.fluxes.at(id);
          result["fluxes"][condition.tag] = total;
        }
      result["net_flux"] =
        std::accumulate(balance.fluxes.begin(), balance.fluxes.end(), 0.,
                        [](const double total, const auto &entry) { return total + entry.second; });
      const auto at_probes = run.probes->values(run.solution),
                 fluxes    = run.probes->fluxes(run.solution);
      for (std::size_t p = 0; p < at_probes.size(); ++p)
        {
          result["probes"][p].update({{"u", at_probes[p][0]}, {"flux", fluxes[p]}});
          // The search for the extremes is a local one in each cell, so a probe may know better.
          result["u_min"] = std::min(result["u_min"].get<double>(), at_probes[p][0]);
          result["u_max"] = std::max(result["u_max"].get<double>(), at_probes[p][0]);
        }
      return result;
    }
  } // namespace

  nlohmann::ordered_json
  solve(const Problem &problem)
  {
    Inputs inputs(problem, {problem.dirichlet, problem.neumann, problem.robin}, false);
    return std::holds_alternative<Mesh<2>>(inputs.mesh) ? solve_in<2>(problem, inputs) :
                                                          solve_in<3>(problem, inputs);
  }
} // namespace DoGIP::applications

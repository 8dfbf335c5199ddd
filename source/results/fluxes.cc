#include "operators/component_loads.h"
#include "reference/quadrature.h"
#include "results/boundary_flows.h"
#include "results/extremes.h"

#include <dogip/results/fluxes.h>

namespace DoGIP
{
  template <int dim>
  Balance
  compute_balance(const Operator<dim>                      &matrix,
                  const typename Operator<dim>::VectorType &solution,
                  const Load<dim>                          &load,
                  const BoundaryValues<dim>                &values,
                  const Pins<dim>                          &pins)
  {
    using namespace internal;
    const OperatorState<double> &state  = *OperatorAccess::state(matrix);
    const DoFLayout             &layout = state.layout();
    DOGIP_REQUIRE(layout.n_components == 1, "compute_balance() is for scalar problems.");
    const double *const entries = entries_of(state, solution);
    std::vector<double> product(layout.n_owned);
    state.cell_operator.apply_plain(product.data(), entries, Slots::plain, state.n_cell_summands());

    const Interval range = range_of_solution(state, solution);
    // Without a reaction the level of u does not count, and would only cost digits.
    const double level  = state.terms.has_term_of_values() || range.length() < 0 ? 0 : range.lowest;
    double       energy = 0;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      energy += product[i] * (entries[i] - level);

    const BoundaryFlows flows =
      find_boundary_flows(state, solution, std::move(product), 0, fields_of(load, state)[0],
                          fields_of(values), {pins, values});
    Balance balance{flows.loads, flows.other,
                    dealii::Utilities::MPI::sum(energy, layout.communicator()), range.lowest,
                    range.highest};
    for (const auto &[id, flux] : flows.reactions)
      balance.fluxes[id] += flux;
    return balance;
  }

  template <int dim>
  std::vector<dealii::Tensor<1, dim>>
  compute_cell_fluxes(const Operator<dim>                      &matrix,
                      const typename Operator<dim>::VectorType &solution)
  {
    using namespace internal;
    const OperatorState<double> &state = *OperatorAccess::state(matrix);
    DOGIP_REQUIRE(state.layout().n_components == 1,
                  "compute_cell_fluxes() is for scalar problems.");
    const SimplexRule                  &rule = simplex_rule(dim, state.layout().basis->degree);
    CellSolution                        function(state, solution);
    std::vector<dealii::Tensor<1, dim>> fluxes(state.discretization->cells->n_active_cells());
    collectively(state.layout().communicator(), [&] {
      for (unsigned int c = 0; c < state.layout().n_cells; ++c)
        {
          function.reinit(c);
          Position total{};
          double   volume = 0;
          for (unsigned int q = 0; q < rule.points.size(); ++q)
            {
              const Components flux = function.flux(rule.points[q]);
              const double     weight =
                rule.weights[q] * std::abs(function.cell.jacobian(rule.points[q]).determinant());
              total = shifted(total, {flux[0], flux[1], flux[2]}, weight);
              volume += weight;
            }
          fluxes[state.discretization->cells->active_index(c)] = to_point<dim>(total) / volume;
        }
    });
    return fluxes;
  }

  template decltype(compute_balance<2>)     compute_balance<2>;
  template decltype(compute_balance<3>)     compute_balance<3>;
  template decltype(compute_cell_fluxes<2>) compute_cell_fluxes<2>;
  template decltype(compute_cell_fluxes<3>) compute_cell_fluxes<3>;
} // namespace DoGIP

#include "operators/component_loads.h"
#include "reference/quadrature.h"
#include "results/balance.h"
#include "results/cell_solution.h"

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
    const OperatorState<double> &state = *OperatorAccess::state(matrix);
    DOGIP_REQUIRE(state.layout().n_components == 1, "compute_balance() is for scalar problems.");
    return balance_of(state, solution, fields_of(load, state)[0], fields_of(values),
                      {pins, values});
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

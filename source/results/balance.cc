#include "results/balance.h"

#include "results/extremes.h"

namespace DoGIP::internal
{
  Balance
  balance_of(const OperatorState<double>     &state,
             const DistributedVector<double> &solution,
             const ComponentLoad             &load,
             const FieldsById                &fixed_ids,
             const PinLookup                 &pins,
             const DistributedVector<double> &storage)
  {
    const DoFLayout    &layout  = state.layout();
    const double *const entries = entries_of(state, solution);
    std::vector<double> product(layout.n_owned);
    state.cell_operator.apply_plain(product.data(), entries, Slots::plain, state.n_cell_summands());

    const Interval range = range_of_solution(state, solution);
    // Without a reaction the level of u does not count, and would only cost digits.
    const double level  = state.terms.has_term_of_values() || range.length() < 0 ? 0 : range.lowest;
    double       energy = 0;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      energy += product[i] * (entries[i] - level);

    std::transform(storage.begin(), storage.end(), product.begin(), product.begin(), std::plus<>());
    const BoundaryFlows flows =
      find_boundary_flows(state, solution, std::move(product), 0, load, fixed_ids, pins);
    Balance balance{flows.loads, flows.other,
                    dealii::Utilities::MPI::sum(energy, layout.communicator()), range.lowest,
                    range.highest};
    for (const auto &[id, flux] : flows.reactions)
      balance.fluxes[id] += flux.total;
    return balance;
  }
} // namespace DoGIP::internal

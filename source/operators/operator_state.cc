#include "operators/operator_state.h"

#include "operators/face_term.h"
#include "operators/integration_reports.h"
#include "operators/weight_range.h"

namespace DoGIP::internal
{
  namespace
  {
    template <typename Number>
    Weights<Number>
    in_precision(Weights<double> weights, MPI_Comm communicator)
    {
      if constexpr (std::is_same_v<Number, double>)
        return weights;
      else
        {
          check_range_of_weights<Number>(largest_weight(weights), communicator);
          Weights<Number> result;
          collectively(communicator, [&] { result = scaled_weights<Number>(weights, 1); });
          return result;
        }
    }

    /** Collective. Make a state of weights in the moment form. */
    template <typename Number>
    std::shared_ptr<OperatorState<Number>>
    state_of(IntegratedWeights                            integrated,
             const std::shared_ptr<const Discretization> &discretization,
             const Terms                                 &terms,
             const OperatorOptions                       &options)
    {
      const auto &layout = discretization->layout;
      if (options.form == Form::nodal)
        collectively(layout->communicator(),
                     [&] { integrated.weights = change_form(integrated.weights); });
      return std::make_shared<OperatorState<Number>>(OperatorState<Number>{
        discretization,
        {layout, in_precision<Number>(std::move(integrated.weights), layout->communicator())},
        options.integration,
        integrated.report,
        std::move(integrated.contrast_cells),
        std::move(integrated.holes),
        terms,
        std::move(integrated.jump_cells)});
    }
  } // namespace

  template <typename Number>
  std::shared_ptr<OperatorState<Number>>
  make_state(const std::shared_ptr<const Discretization> &discretization,
             const Terms                                 &terms,
             const OperatorOptions                       &options)
  {
    return state_of<Number>(integrate_weights(*discretization, terms, options.integration),
                            discretization, terms, options);
  }

  std::shared_ptr<OperatorState<double>>
  with_face_term(const OperatorState<double> &state, const FieldsById &transfer)
  {
    const Weights<double> &weights = state.cell_operator.weights;
    IntegratedWeights      integrated{weights.form == Form::nodal ? change_form(weights) : weights,
                                 state.report, state.contrast_cells, state.holes, state.jump_cells};
    add_face_term(*state.discretization, transfer, state.control, integrated);
    Terms terms    = state.terms;
    terms.transfer = transfer;
    return state_of<double>(std::move(integrated), state.discretization, terms,
                            {weights.form, state.control});
  }

  template <typename Number>
  IntegrationReport
  assemble_rhs(const OperatorState<Number>      &state,
               const std::vector<ComponentLoad> &loads,
               const std::vector<double>        &inhomogeneities,
               Number                           *rhs)
  {
    const DoFLayout    &layout = state.layout();
    std::vector<double> integrals(layout.n_owned, 0.);
    IntegrationReport   report;
    for (unsigned int c = 0; c < loads.size(); ++c)
      report =
        worse_of(report, integrate_load(*state.discretization, state.holes, loads[c], state.control,
                                        Slots::resolved, integrals.data(), c));

    std::vector<Number> lifting(layout.n_owned, 0);
    for (unsigned int slot = 0; slot < inhomogeneities.size(); ++slot)
      lifting[layout.slot_dofs[slot]] = inhomogeneities[slot];
    state.cell_operator.apply_plain(rhs, lifting.data(), Slots::resolved);
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      rhs[i] = integrals[i] - rhs[i] + lifting[i];
    return report;
  }

  template decltype(make_state<double>)   make_state<double>;
  template decltype(make_state<float>)    make_state<float>;
  template decltype(assemble_rhs<double>) assemble_rhs<double>;
  template decltype(assemble_rhs<float>)  assemble_rhs<float>;
} // namespace DoGIP::internal

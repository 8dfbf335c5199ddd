#ifndef dogip_internal_operators_linear_combination_h
#define dogip_internal_operators_linear_combination_h

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** A number times an operator. */
  template <typename Number>
  struct Multiple
  {
    double                       factor;
    const OperatorState<Number> &state;
  };

  /** Collective. The state of the sum of two multiples, from their weights. */
  template <typename Number>
  std::shared_ptr<OperatorState<Number>>
  combine_states(const Multiple<Number> &first, const Multiple<Number> &second);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_multigrid_bent_weights_h
#define dogip_internal_solvers_multigrid_bent_weights_h

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /**
   * Nearly the same operator as @p weights, which are those of a level of @p state. Batches of
   * mildly curved elastic cells get Operand::bent_strains, which cost no more than straight cells
   * do. Nothing if the state has no curved elastic cells.
   */
  std::optional<Weights<double>>
  bent_weights(const OperatorState<double> &state, const Weights<double> &weights);
} // namespace DoGIP::internal

#endif

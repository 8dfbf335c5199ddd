#ifndef dogip_internal_operators_cell_diagonals_h
#define dogip_internal_operators_cell_diagonals_h

#include "operators/weights.h"

namespace DoGIP::internal
{
  /**
   * The diagonals of the cell matrices of a batch, with a row for each node of each coupled
   * component. They are linear in the moments, so one small matrix product gives them all. @p
   * weights must have the moment form.
   */
  template <typename Number>
  void
  diagonals_from_moments(const Weights<Number> &weights,
                         unsigned int           batch,
                         unsigned int           n_coupled,
                         LargeArray<Number>    &diagonals);
} // namespace DoGIP::internal

#endif

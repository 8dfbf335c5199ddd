#ifndef dogip_internal_operators_narrow_gaps_h
#define dogip_internal_operators_narrow_gaps_h

#include "dofs/discretization.h"

namespace DoGIP::internal
{
  /** A cell inside which a coefficient jumps between a weak phase, or a hole, and a strong phase.
   */
  struct TwoPhaseCell
  {
    unsigned int cell;
    /** The values in the two phases. */
    Interval extremes;
  };

  /**
   * Collective. Count the places on this rank where one DoF spans a layer of the weak phase, so
   * that the layer loses its resistance. Only a layer counts that resists more than a whole cell of
   * the strong phase, as any hole does. A place is
   * - a cell that the layer divides between its vertices,
   * - a vertex in the layer whose neighbours in the strong phase fall apart into opposite groups,
   * or
   * - a fixed vertex in the layer whose neighbours in the strong phase are all free.
   */
  std::uint64_t
  count_narrow_gaps(const Discretization            &discretization,
                    const Field                     &coefficient,
                    const std::vector<TwoPhaseCell> &cells);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_operators_narrow_gaps_h
#define dogip_internal_operators_narrow_gaps_h

#include "operators/holes.h"

namespace DoGIP::internal
{
  /**
   * Count the places on this rank where one DoF joins the material on both sides of a hole, so that
   * the hole conducts. Collective. A place is a vertex in the hole whose neighbours in the material
   * fall apart into opposite groups, or a cell that the hole divides between its vertices.
   */
  std::uint64_t
  count_narrow_gaps(const Discretization &discretization, const Holes &holes);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fe_continuation_h
#define dogip_internal_fe_continuation_h

#include "coefficients/material.h"

namespace DoGIP::internal
{
  /** What boundary data say of a node in a hole. */
  struct Continuation
  {
    double value = 0;
    /** The share of the way that the data covered, from 0 to 1. The larger, the better the value.
     */
    double coverage = 0;
  };

  /**
   * The value for a node of a face or an edge that a hole cuts. The node's basis function reaches
   * into the material, so its value must continue the data there, whatever they are in the hole.
   * The data are extrapolated along a line in the material. Where their own value at the node
   * agrees with that, as it does for a smooth function, it is kept.
   *
   * @param solid_points Points of that face or edge in the material. The best line through one of
   * them is taken.
   * @param degree That of the element.
   */
  Continuation
  continue_into_hole(const Field                    &data,
                     const MaterialProbe            &probe,
                     const Cell                     &cell,
                     const std::vector<Barycentric> &solid_points,
                     const Barycentric              &node,
                     unsigned int                    degree);
} // namespace DoGIP::internal

#endif

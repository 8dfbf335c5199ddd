#ifndef dogip_internal_fe_continuation_h
#define dogip_internal_fe_continuation_h

#include "coefficients/material.h"

namespace DoGIP::internal
{
  /** A Dirichlet value that was extrapolated from the material to a node in a hole. */
  struct Continuation
  {
    double value = 0;
    /**
     * The fraction, from 0 to 1, of the line from the node to the far end of the sampled interval
     * that this interval covers. The larger it is, the more reliable the value.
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
   * @param degree The polynomial degree of the element.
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

#ifndef dogip_internal_integration_flat_interfaces_h
#define dogip_internal_integration_flat_interfaces_h

#include <optional>

#include "integration/sampled_function.h"

// Level sets that are not linear, but whose zeros need no more work than those of one that is.

namespace DoGIP::internal
{
  /**
   * The sign of a function that reaches zero, or jumps through it, at some of its samples, but goes
   * no further. That is the mark of a mesh that follows the interface. Otherwise zero.
   */
  int
  sign_if_touching(const ScalarFunction  &function,
                   const Simplex         &simplex,
                   const SampledFunction &samples,
                   double                 noise);

  /** If the function changes sign on a plane, the vertex values of a linear one that does too. */
  std::optional<Barycentric>
  find_plane(const ScalarFunction  &function,
             const Simplex         &simplex,
             const SampledFunction &samples,
             double                 noise);
} // namespace DoGIP::internal

#endif

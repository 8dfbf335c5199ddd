#ifndef dogip_internal_integration_flat_interfaces_h
#define dogip_internal_integration_flat_interfaces_h

#include <optional>

#include "integration/sampled_function.h"

// Shortcuts for level sets that are not linear, but whose zeros only touch a simplex or form a
// plane. Here `samples` are those of `function` on `simplex`, and values up to `noise` count as
// zero.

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

  /**
   * Find out whether the function changes sign on a plane, so that clipping is exact.
   *
   * @return The vertex values of a linear function with the same signs, or nothing.
   */
  std::optional<Barycentric>
  find_plane(const ScalarFunction  &function,
             const Simplex         &simplex,
             const SampledFunction &samples,
             double                 noise);
} // namespace DoGIP::internal

#endif

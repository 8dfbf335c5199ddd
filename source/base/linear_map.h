#ifndef dogip_internal_base_linear_map_h
#define dogip_internal_base_linear_map_h

#include <functional>

namespace DoGIP::internal
{
  /**
   * A linear map between arrays of a rank's owned entries. It is called as map(result, argument).
   */
  using LinearMap = std::function<void(double *, const double *)>;
} // namespace DoGIP::internal

#endif

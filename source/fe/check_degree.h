#ifndef dogip_internal_fe_check_degree_h
#define dogip_internal_fe_check_degree_h

#include <dogip/base/types.h>

#include "base/collective.h"

namespace DoGIP::internal
{
  /** Refuse a degree that no element has. */
  inline void
  check_degree(const unsigned int dim, const unsigned int degree)
  {
    DOGIP_REQUIRE(degree >= 1 && degree <= max_degree(dim), "The degree must be 1 to ",
                  max_degree(dim), " in ", dim, "D, but is ", degree, '.');
  }
} // namespace DoGIP::internal

#endif

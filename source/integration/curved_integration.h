#ifndef dogip_internal_integration_curved_integration_h
#define dogip_internal_integration_curved_integration_h

#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  /**
   * Integrate a smooth field over the whole of a curved cell, by Gauss rules of rising order. The
   * Jacobian's inverse makes the integrand rational, and such a rule converges twice as fast for it
   * as an interpolant does.
   *
   * @param field_degree A degree that resolves the field alone. Zero if it is constant.
   * @return False, with nothing added, if the cell is too distorted for the rules to converge.
   */
  bool
  integrate_on_curved_cell(const Field     &field,
                           unsigned int     field_degree,
                           MomentCollector &collector);
} // namespace DoGIP::internal

#endif

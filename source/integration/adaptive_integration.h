#ifndef dogip_internal_integration_adaptive_integration_h
#define dogip_internal_integration_adaptive_integration_h

#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  /**
   * Integrate a field that is known by its values only: raise the degree of interpolation while
   * that promises to reach the tolerance, and bisect where it does not. Field::integrate() does
   * this on one piece.
   *
   * @param pieces Parts of the collector's cell. They share one bound on the error.
   * @param max_evaluations Bisection stops when the cell's count of evaluations reaches this.
   */
  void
  integrate_adaptively(const Field                &field,
                       const std::vector<Simplex> &pieces,
                       std::size_t                 max_evaluations,
                       MomentCollector            &collector);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_integration_adaptive_integration_h
#define dogip_internal_integration_adaptive_integration_h

#include "integration/integrator.h"

namespace DoGIP::internal
{
  /**
   * Integrate a field that is known by its values only: raise the degree of interpolation while
   * that promises to reach the tolerance, and bisect where it does not. The @p pieces share one
   * bound on the error, and one on the cell's evaluations. Field::integrate() does this on one
   * piece.
   */
  void
  integrate_adaptively(const Field                &field,
                       const std::vector<Simplex> &pieces,
                       std::size_t                 max_evaluations,
                       Integrator                 &integrator);
} // namespace DoGIP::internal

#endif

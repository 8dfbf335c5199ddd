#ifndef dogip_internal_integration_cell_weights_h
#define dogip_internal_integration_cell_weights_h

#include "integration/integrator.h"
#include "kernels/terms.h"

namespace DoGIP::internal
{
  /** One term's moments on one cell, with the geometry, in the layout that Term describes. */
  struct CellWeights
  {
    /** Take what the integrator has just computed, in the most compact kind. */
    void
    assign(const Integrator &integrator, const Term &term);

    /** Express the same weights in a more general kind. */
    void
    promote(WeightKind target, unsigned int dim, const Term &term);

    WeightKind          kind = WeightKind::none;
    std::vector<double> rows;
  };
} // namespace DoGIP::internal

#endif

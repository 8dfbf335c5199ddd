#ifndef dogip_internal_operators_integrate_weights_h
#define dogip_internal_operators_integrate_weights_h

#include "operators/holes.h"
#include <dogip/integration/integration_control.h>

#include "dofs/discretization.h"
#include "integration/field.h"
#include "operators/operator_fields.h"
#include "operators/weights.h"

namespace DoGIP::internal
{
  /** A cell inside which a coefficient varies by a large factor. */
  struct ContrastCell
  {
    /** Smaller contrasts are not recorded: no smoother needs to know. */
    static constexpr double threshold = 10;

    unsigned int cell;
    double       contrast;
  };

  struct IntegratedWeights
  {
    Weights<double>           weights;
    IntegrationReport         report;
    std::vector<ContrastCell> contrast_cells;
    Holes                     holes = {};
  };

  /** Collective. The moments of all terms on all cells.  */
  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const OperatorFields     &fields,
                    const IntegrationControl &control);

} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_operators_integrate_weights_h
#define dogip_internal_operators_integrate_weights_h

#include "operators/holes.h"
#include "operators/narrow_gaps.h"
#include <dogip/integration/integration_control.h>

#include "dofs/discretization.h"
#include "integration/field.h"
#include "operators/weights.h"
#include "terms/term.h"

namespace DoGIP::internal
{
  /** A cell inside which a coefficient varies by a large factor. */
  struct ContrastCell
  {
    /** Smaller contrasts are not recorded, since neither a smoother nor a warning needs them. */
    static constexpr double threshold = 10;

    unsigned int cell;
    double       contrast;
  };

  /** The weights of an operator, and what their integration has found out about the cells. */
  struct IntegratedWeights
  {
    Weights<double>           weights;
    IntegrationReport         report;
    std::vector<ContrastCell> contrast_cells;
    Holes                     holes = {};
    /** The cells inside which the coefficient of the derivatives jumps between two materials. */
    std::vector<TwoPhaseCell> jump_cells = {};
  };

  /** Collective. Integrate the weights of all terms on all cells, in the moment form. */
  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const Terms              &terms,
                    const IntegrationControl &control);

} // namespace DoGIP::internal

#endif

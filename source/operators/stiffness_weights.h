#ifndef dogip_internal_operators_stiffness_weights_h
#define dogip_internal_operators_stiffness_weights_h

#include "coefficients/stiffness.h"
#include "integration/cell_weights.h"

namespace DoGIP::internal
{
  /**
   * Integrate a stiffness on a cell. A straight cell of one isotropic material, or of one that only
   * a scalar scales, gets the few weights of Operand::strains. Any other gets those of
   * Operand::displacement_gradients, all from one rule, so that rigid motions have no energy to
   * rounding.
   */
  void
  integrate_stiffness(const Stiffness &stiffness,
                      const Cell      &cell,
                      Integrator      &integrator,
                      CellWeights     &isotropic,
                      CellWeights     &general);
} // namespace DoGIP::internal

#endif

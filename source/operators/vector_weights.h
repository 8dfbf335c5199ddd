#ifndef dogip_internal_operators_vector_weights_h
#define dogip_internal_operators_vector_weights_h

#include "integration/cell_weights.h"
#include "operators/operator_fields.h"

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

  /**
   * Likewise for a vector potential. The term with the divergence goes to @p gauge, so that an
   * energy can leave it out, except on a curved cell.
   */
  void
  integrate_curls(const CurlFields &fields,
                  const Cell       &cell,
                  Integrator       &integrator,
                  CellWeights      &isotropic,
                  CellWeights      &general,
                  CellWeights      &gauge);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_operators_thermal_load_h
#define dogip_internal_operators_thermal_load_h

#include <dogip/integration/integration_control.h>

#include "operators/holes.h"
#include "terms/term.h"

namespace DoGIP::internal
{
  /** What a thermal strain θ does to an elastic body, whose stress is σ = C (ε - θ I). */
  struct ThermalLoad
  {
    /** ∫ θ C I : ε(φ_i) for the owned DoFs, with Slots::plain. Without a thermal strain it is
     * empty. */
    std::vector<double> forces;
    /** ∫ θ² C I : I, the energy of the body if all of it is held in place. */
    double            energy = 0;
    IntegrationReport report;
  };

  /** Collective. Integrate the thermal strain of the @p terms. */
  ThermalLoad
  integrate_thermal_load(const Discretization     &discretization,
                         const Holes              &holes,
                         const Terms              &terms,
                         const IntegrationControl &control);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_operators_integrate_load_h
#define dogip_internal_operators_integrate_load_h

#include "operators/holes.h"
#include <dogip/weights/integration.h>

#include "dofs/discretization.h"
#include "dofs/halo.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** Collective. Add ∫ f φ_i and the boundary integrals ∫ h φ_i to one component of a vector. They
   * cover the material only. */
  IntegrationReport
  integrate_load(const Discretization     &discretization,
                 const Holes              &holes,
                 const FieldPointer       &source,
                 const FieldsById         &fluxes,
                 const IntegrationControl &control,
                 Slots                     slots,
                 double                   *owned,
                 unsigned int              component = 0);
} // namespace DoGIP::internal

#endif

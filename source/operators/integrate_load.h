#ifndef dogip_internal_operators_integrate_load_h
#define dogip_internal_operators_integrate_load_h

#include "operators/holes.h"
#include <dogip/integration/integration_control.h>

#include "dofs/discretization.h"
#include "dofs/halo.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** The data of one component of a right-hand side. The source may be null. */
  struct ComponentLoad
  {
    FieldPointer source = {};
    FieldsById   fluxes = {};
    /** Each adds the flux -p n of this component. */
    FieldsById pressures = {};
    /** What messages call the source. */
    const char *source_name = "source";
  };

  /**
   * Optional callbacks that restrict integrate_load() to some cells, or divert its face integrals.
   */
  struct LoadFilter
  {
    /** Whether the source counts on a cell. */
    std::function<bool(unsigned int cell)> takes_cell = {};
    /**
     * If this is set, it receives the integrals over faces, which are then not added to the vector.
     */
    std::function<void(unsigned int id, std::uint32_t index, double integral)> take_face = {};
  };

  /** Collective. Add ∫ f φ_i and the boundary integrals ∫ h φ_i to one component of a vector. They
   * cover the material only. */
  IntegrationReport
  integrate_load(const Discretization     &discretization,
                 const Holes              &holes,
                 const ComponentLoad      &load,
                 const IntegrationControl &control,
                 Slots                     slots,
                 double                   *owned,
                 unsigned int              component = 0,
                 const LoadFilter         &filter    = {});
} // namespace DoGIP::internal

#endif

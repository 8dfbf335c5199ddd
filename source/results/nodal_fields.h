#ifndef dogip_internal_results_nodal_fields_h
#define dogip_internal_results_nodal_fields_h

#include <dogip/results/vtu_output.h>

#include "results/cell_solution.h"

// The fields of a solution at the nodes of the output, which jump where the material does. All
// functions are collective.

namespace DoGIP::internal
{
  /** A stress in the order of ParaView, from that of Voigt. */
  inline Components
  in_paraview_order(const Components &stress)
  {
    return {stress[0], stress[1], stress[2], stress[5], stress[3], stress[4]};
  }

  /** The fields of compute_stress_fields(), and the @p temperature unless that is null. */
  PiecewiseFields
  make_stress_fields(const OperatorState<double>     &state,
                     const DistributedVector<double> &solution,
                     const FieldPointer              &temperature);

  /** The field `flux`, which is -M∇u. */
  PiecewiseFields
  make_flux_field(const OperatorState<double> &state, const DistributedVector<double> &solution);
} // namespace DoGIP::internal

#endif

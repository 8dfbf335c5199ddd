#ifndef dogip_internal_results_face_flows_h
#define dogip_internal_results_face_flows_h

#include "results/cell_solution.h"

namespace DoGIP::internal
{
  /**
   * For each basis function φ of the @p function's present cell, the integral of φ M∇u·n over the
   * face opposite a vertex. For a displacement, it is that of a component of φ σn.
   */
  std::vector<double>
  integrate_inflow(const CellSolution &function,
                   const DoFLayout    &layout,
                   unsigned int        opposite_vertex,
                   unsigned int        component);
} // namespace DoGIP::internal

#endif

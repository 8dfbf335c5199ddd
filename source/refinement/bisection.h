#ifndef dogip_internal_refinement_bisection_h
#define dogip_internal_refinement_bisection_h

#include "fitting/editable_mesh.h"

namespace DoGIP::internal
{
  /**
   * Halve each cell at least as often as @p n_bisections says, and as many others as keep the mesh
   * conforming. This is Rivara's method: an edge is split only once it is the longest of all cells
   * around it, which keeps the cells well shaped and needs no memory of earlier splits. Cells too
   * small for the precision of their coordinates are not halved for their own sake.
   *
   * @return For each new vertex in turn, the edge that it has split.
   */
  std::vector<Edge>
  bisect(std::vector<unsigned int> n_bisections, EditableMesh &editor);
} // namespace DoGIP::internal

#endif

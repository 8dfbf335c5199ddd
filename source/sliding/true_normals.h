#ifndef dogip_internal_sliding_true_normals_h
#define dogip_internal_sliding_true_normals_h

#include "sliding/sliding_nodes.h"

namespace DoGIP::internal
{
  /**
   * Collective. A shaft can turn in its sleeve, but its mesh cannot quite, since the normals of its
   * faces are not radial. So find the rigid motions that the surfaces allow within their doubts,
   * and turn the normals until those are exactly free. That is done for each id, and then for all
   * supports together.
   */
  void
  free_rigid_motions(unsigned int dim, SlidingNodes &sliding, MPI_Comm communicator);
} // namespace DoGIP::internal

#endif

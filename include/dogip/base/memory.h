#ifndef dogip_base_memory_h
#define dogip_base_memory_h

#include <deal.II/base/mpi.h>

namespace DoGIP
{
  /**
   * Return this rank's share of its machine's physical memory, in bytes: the total or a container's
   * limit, divided by the number of ranks of @p communicator on that machine. Collective.
   */
  double
  memory_per_rank(MPI_Comm communicator);
} // namespace DoGIP

#endif

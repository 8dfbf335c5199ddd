#ifndef dogip_base_memory_h
#define dogip_base_memory_h

#include <deal.II/base/mpi.h>

namespace DoGIP
{
  /** This rank's share of its machine's physical memory, in bytes. Collective. */
  double
  memory_per_rank(MPI_Comm communicator);
} // namespace DoGIP

#endif

#include <dogip/base/memory.h>

#include <unistd.h>

#include <fstream>

#include "base/collective.h"

namespace DoGIP
{
  double
  memory_per_rank(MPI_Comm communicator)
  {
    internal::check_mpi_is_running();
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    double total = 1. * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
    // A container sees its own limit at the root of its control groups, in either version of those.
    for (const char *path :
         {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
      if (double limit = 0; std::ifstream(path) >> limit && limit > 0)
        total = std::min(total, limit);
    const double share = total / dealii::Utilities::MPI::n_mpi_processes(machine);
    MPI_Comm_free(&machine);
    return share;
  }
} // namespace DoGIP

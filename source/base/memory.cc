#include <dogip/base/memory.h>

#include <unistd.h>

#include "base/collective.h"

namespace DoGIP
{
  double
  memory_per_rank(MPI_Comm communicator)
  {
    internal::check_mpi_is_running();
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    const double share = 1. * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) /
                         dealii::Utilities::MPI::n_mpi_processes(machine);
    MPI_Comm_free(&machine);
    return share;
  }
} // namespace DoGIP

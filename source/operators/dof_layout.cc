#include "operators/dof_layout.h"

namespace DoGIP::internal
{
  void
  DoFLayout::set_partition(const dealii::IndexSet  &owned,
                           std::vector<GlobalIndex> ghosts,
                           MPI_Comm                 communicator)
  {
    std::sort(ghosts.begin(), ghosts.end());
    dealii::IndexSet ghost_set(owned.size());
    ghost_set.add_indices(ghosts.begin(), std::unique(ghosts.begin(), ghosts.end()));
    partitioner = std::make_shared<Partitioner>(owned, ghost_set, communicator);
    n_owned     = partitioner->locally_owned_size();
    n_local     = n_owned + partitioner->n_ghost_indices();
  }

  std::size_t
  DoFLayout::memory_consumption() const
  {
    return bytes(indices) + bytes(uses_halo) + bytes(constrained) + bytes(links) +
           partitioner->memory_consumption();
  }
} // namespace DoGIP::internal

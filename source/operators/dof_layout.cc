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

  void
  DoFLayout::find_fresh_blocks()
  {
    // A block is due one batch before its first use. The first batch takes those that no cell uses,
    // and those that links add to.
    std::vector<std::uint32_t> due((n_owned + vector_block_size - 1) / vector_block_size, 0);
    const std::size_t          n_entries = basis->size() * batch_size;
    for (std::uint32_t batch = n_batches(); batch-- > 0;)
      for (std::size_t i = batch * n_entries; i < (batch + 1) * n_entries; ++i)
        if (indices[i] < n_owned)
          due[indices[i] / vector_block_size] = std::max(batch, 1U) - 1;
    for (const Link &link : links)
      if (link.master < n_owned)
        due[link.master / vector_block_size] = 0;

    fresh_blocks.resize(due.size());
    std::iota(fresh_blocks.begin(), fresh_blocks.end(), 0U);
    std::stable_sort(fresh_blocks.begin(), fresh_blocks.end(),
                     [&](const std::uint32_t a, const std::uint32_t b) { return due[a] < due[b]; });
    fresh_starts.assign(n_batches() + 2, 0);
    for (const std::uint32_t batch : due)
      ++fresh_starts[batch + 1];
    std::partial_sum(fresh_starts.begin(), fresh_starts.end(), fresh_starts.begin());
  }

  std::size_t
  DoFLayout::memory_consumption() const
  {
    return bytes(indices) + bytes(fresh_starts) + bytes(fresh_blocks) + bytes(uses_halo) +
           bytes(constrained) + bytes(links) + partitioner->memory_consumption();
  }
} // namespace DoGIP::internal

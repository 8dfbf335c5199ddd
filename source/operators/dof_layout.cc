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
    // deal.II 9.4 divides by zero when it looks for ghosts among no DoFs, as a coarse level may
    // have.
    partitioner = owned.size() == 0 ? std::make_shared<Partitioner>(owned, communicator) :
                                      std::make_shared<Partitioner>(owned, ghost_set, communicator);
    n_owned     = partitioner->locally_owned_size();
    n_local     = n_owned + partitioner->n_ghost_indices();
  }

  void
  DoFLayout::find_fresh_blocks()
  {
    // A block is due one batch before its use. After this many entries it has left the cache.
    constexpr std::size_t      pause     = 40000;
    constexpr std::uint32_t    never     = std::numeric_limits<std::uint32_t>::max();
    const std::size_t          n_entries = basis->size() * batch_size;
    std::vector<std::uint32_t> last_use((n_owned + vector_block_size - 1) / vector_block_size,
                                        never);
    fresh_blocks.clear();
    fresh_starts.assign(n_batches() + 2, 0);
    const auto use = [&](const std::uint32_t dof, const std::uint32_t batch) {
      if (dof >= n_owned)
        return;
      const std::uint32_t block = dof / vector_block_size,
                          last  = std::exchange(last_use[block], batch);
      if (last == never || (batch - last) * n_entries > pause)
        fresh_blocks.push_back(2 * block + (last == never ? 0 : 1));
    };

    // The first batch also takes the blocks that links add to, and those that no cell uses.
    for (const Link &link : links)
      use(link.master, 0);
    for (std::uint32_t batch = 0; batch < n_batches(); ++batch)
      {
        for (std::size_t i = batch * n_entries; i < (batch + 1) * n_entries; ++i)
          use(indices[i], batch);
        fresh_starts[std::max(batch, 1U)] = fresh_starts[batch + 1] = fresh_blocks.size();
      }
    const std::size_t n_used = fresh_blocks.size();
    for (std::uint32_t block = 0; block < last_use.size(); ++block)
      if (last_use[block] == never)
        fresh_blocks.push_back(2 * block);
    std::rotate(fresh_blocks.begin(), fresh_blocks.begin() + n_used, fresh_blocks.end());
    for (std::uint32_t batch = 1; batch <= n_batches(); ++batch)
      fresh_starts[batch] += fresh_blocks.size() - n_used;
  }

  std::size_t
  DoFLayout::memory_consumption() const
  {
    return bytes(indices) + bytes(fresh_starts) + bytes(fresh_blocks) + bytes(uses_halo) +
           bytes(constrained) + bytes(links) + partitioner->memory_consumption();
  }
} // namespace DoGIP::internal

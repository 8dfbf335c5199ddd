#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  void
  DoFLayout::set_partition(const dealii::IndexSet  &owned,
                           std::vector<GlobalIndex> ghosts,
                           MPI_Comm                 communicator)
  {
    for (std::size_t i = 0, n_given = ghosts.size(); i < n_given; ++i)
      for (unsigned int c = 1; c < n_components; ++c)
        ghosts.push_back(ghosts[i] - ghosts[i] % n_components + (ghosts[i] + c) % n_components);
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
  DoFLayout::set_indices(const std::function<void(unsigned int, std::uint32_t *)> &get)
  {
    const std::size_t          n_nodes = basis->size();
    std::vector<std::uint32_t> by_lane(batch_size * n_nodes);
    const auto                 is_shared = [&](const unsigned int node) {
      const std::size_t half = by_lane.size() / 2;
      for (std::size_t i = node; i < half; i += n_nodes)
        if (by_lane[i] != by_lane[half + i])
          return false;
      return true;
    };

    indices.clear();
    indices.reserve(n_batches() * by_lane.size());
    index_places.assign(n_batches(), {});
    for (unsigned int batch = 0; batch < n_batches(); ++batch)
      {
        std::fill(by_lane.begin(), by_lane.end(), zero_slot());
        for (unsigned int lane = 0; lane < std::min(batch_size, n_cells - batch * batch_size);
             ++lane)
          get(batch * batch_size + lane, &by_lane[lane * n_nodes]);

        BatchIndices &places = index_places[batch];
        places.first_row     = indices.size() / batch_size;
        places.uses_halo     = *std::max_element(by_lane.begin(), by_lane.end()) >= n_owned;
        places.n_unshared    = n_nodes;
        // Two half rows at a time, since the next batch must start on a whole one.
        while (places.n_unshared >= 2 && is_shared(places.n_unshared - 1) &&
               is_shared(places.n_unshared - 2))
          places.n_unshared -= 2;

        indices.resize(indices.size() + places.offset(n_nodes));
        for (unsigned int node = 0; node < n_nodes; ++node)
          for (unsigned int lane = 0; lane < batch_size; ++lane)
            indices[places.place(node, lane)] = by_lane[lane * n_nodes + node];
      }
    indices.shrink_to_fit();
    find_fresh_blocks();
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
        const BatchIndices &places = index_places[batch];
        for (std::size_t i = places.place(0, 0); i < places.place(basis->size(), 0); ++i)
          for (unsigned int c = 0; c < n_components; ++c)
            use(indices[i] + c, batch);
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
    return bytes(indices) + bytes(fresh_starts) + bytes(fresh_blocks) + bytes(index_places) +
           bytes(slot_dofs) + bytes(links) + partitioner->memory_consumption();
  }
} // namespace DoGIP::internal

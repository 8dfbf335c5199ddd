// How the cell loop moves entries between the vectors and the rows of a batch.
#if defined(dogip_internal_kernels_gather_scatter_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_gather_scatter_inl_h
#    undef dogip_internal_kernels_gather_scatter_inl_h
#  else
#    define dogip_internal_kernels_gather_scatter_inl_h
#  endif

#  include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{

  /** Call run(entry), where entry(index) gives that entry of a vector on this batch. */
  template <typename Number, typename Entry, typename Function>
  HWY_INLINE void
  with_entries(const Batches<Number>   &batches,
               const std::size_t        batch,
               const SplitVector<Entry> vector,
               const Function          &run)
  {
    if (!batches.index_places[batch].uses_halo)
      return run([&](const std::uint32_t index)
                   DOGIP_INLINE_LAMBDA { return vector.owned + index; });

    // Selecting by arithmetic avoids a branch that cannot be predicted.
    const std::uintptr_t bases[2] = {reinterpret_cast<std::uintptr_t>(vector.owned),
                                     reinterpret_cast<std::uintptr_t>(vector.halo) -
                                       batches.n_owned * sizeof(Entry)};
    const std::uint32_t  n_owned  = batches.n_owned;
    run([&](const std::uint32_t index) DOGIP_INLINE_LAMBDA {
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the second base lies outside of any array.
      return reinterpret_cast<Entry *>(bases[index >= n_owned] + index * sizeof(Entry));
    });
  }

  /** With one load, since the processor can do only a few per cycle. */
  HWY_INLINE std::pair<std::uint32_t, std::uint32_t>
             load_two_indices(const std::uint32_t *indices)
  {
    constexpr unsigned int first_shift = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 32;
    std::uint64_t          both        = 0;
    std::memcpy(&both, indices, sizeof(both));
    return {both >> first_shift, both >> (32 - first_shift)};
  }

  /** Fill the rows of a batch. Stores are the bottleneck, so entries are stored four at a time.
   * Hardware gathers are slower still. */
  template <typename Number, typename Entries>
  HWY_INLINE void
  gather(const std::uint32_t *indices,
         const BatchIndices  &places,
         const unsigned int   n_nodes,
         const Entries       &entry,
         Number              *in)
  {
    using Quad [[gnu::vector_size(4 * sizeof(Number))]] = Number;
    constexpr unsigned int half                         = BatchIndices::half_row;
    const std::size_t      ahead                        = 2 * places.offset(n_nodes);
    const auto             fill = [&](const auto &target) DOGIP_INLINE_LAMBDA {
      hwy::Prefetch(indices + ahead);

      repeat<batch_size / 4>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
        const auto [a, b] = load_two_indices(indices + 4 * i);
        const auto [c, d] = load_two_indices(indices + 4 * i + 2);
        target(4 * i, Quad{*entry(a), *entry(b), *entry(c), *entry(d)});
      });
      indices += batch_size;
    };
    unsigned int node = 0;
    for (; node < places.n_unshared; ++node, in += batch_size)
      fill([&](const unsigned int i, const Quad quad)
             DOGIP_INLINE_LAMBDA { std::memcpy(in + i, &quad, sizeof(quad)); });
    // A row of indices holds two shared nodes, whose values both halves of the batch get.
    for (; node < n_nodes; node += 2, in += 2 * batch_size)
      fill([&](const unsigned int i, const Quad quad) DOGIP_INLINE_LAMBDA {
        std::memcpy(in + i + i / half * half, &quad, sizeof(quad));
        std::memcpy(in + i + i / half * half + half, &quad, sizeof(quad));
      });
  }

  /** Neighbours often add to the same entry and would wait for each other, so they take turns. */
  template <typename Number, typename Entries>
  HWY_INLINE void
  scatter(const std::uint32_t *indices,
          const std::size_t    n_entries,
          const Entries       &entry,

          const Number *out)
  {
    // Every fourth lane of two rows at a time. An odd last row comes at the end.
    const auto add = [&](const std::size_t place)
                       DOGIP_INLINE_LAMBDA { *entry(indices[place]) += out[place]; };
    const std::size_t n_paired = n_entries / (2 * batch_size) * (2 * batch_size);
    for (unsigned int turn = 0; turn < 4; ++turn)
      for (std::size_t row = turn; row < n_paired; row += 2 * batch_size)
        {

          repeat<8>([&](const unsigned int i)
                      DOGIP_INLINE_LAMBDA { add(row + i % 2 * batch_size + i / 2 * 4); });
        }
    if (n_paired < n_entries)
      {

        repeat<batch_size>([&](const unsigned int i)
                             DOGIP_INLINE_LAMBDA { add(n_paired + i * 7 % batch_size); });
      }
  }

  /** Sum the halves of the rows of the shared nodes, and pack them like their indices. */
  template <typename Number>
  HWY_INLINE void
  fold(const BatchIndices &places, const unsigned int n_nodes, Number *rows)
  {
    constexpr std::size_t             half = BatchIndices::half_row;
    const hn::CappedTag<Number, half> tag;
    for (std::size_t node = places.n_unshared; node < n_nodes; ++node)
      for (std::size_t lane = 0; lane < half; lane += hn::MaxLanes(tag))
        hn::Store(hn::Load(tag, rows + node * batch_size + lane) +
                    hn::Load(tag, rows + node * batch_size + half + lane),
                  tag, rows + (node + places.n_unshared) * half + lane);
  }

  /** The processor's own prefetcher does not see the stream behind the indirect accesses. */
  template <typename Number>
  HWY_INLINE void
  prepare_fresh_blocks(const Batches<Number> &batches,
                       const unsigned int     batch,
                       Number                *dst,
                       const Number          *src,
                       const bool             overwrite)
  {
    hwy::Prefetch(batches.fresh_blocks + batches.fresh_starts[batch] + 32);
    for (std::uint32_t i = batches.fresh_starts[batch]; i < batches.fresh_starts[batch + 1]; ++i)
      {
        const std::size_t      first = std::size_t(batches.fresh_blocks[i] / 2) * vector_block_size;
        const bool             clear = overwrite && batches.fresh_blocks[i] % 2 == 0;
        constexpr unsigned int line  = cache_line<Number>;
        repeat<vector_block_size / line>([&](const unsigned int part) DOGIP_INLINE_LAMBDA {
          hwy::Prefetch(src + first + part * line);
          hwy::Prefetch(dst + first + part * line);
        });
        if (clear && first + vector_block_size > batches.n_owned)
          std::fill(dst + first, dst + batches.n_owned, Number(0));
        else if (clear)
          repeat<vector_block_size / n_lanes<Number>>(
            [&](const unsigned int part) DOGIP_INLINE_LAMBDA {
              hn::StoreU(broadcast<Number>(0), Lanes<Number>(),
                         dst + first + part * n_lanes<Number>);
            });
      }
  }

} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

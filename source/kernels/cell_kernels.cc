#include "kernels/cell_kernels.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cell_kernels.cc"
#include <hwy/foreach_target.h>

#include "kernels/moment_form-inl.h"
#include "kernels/nodal_form-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /** Fetches the weights of the next batch, a little at a time: a burst of prefetches would stall.
   */
  template <typename Number>
  struct Prefetcher
  {
    static constexpr unsigned int line = 64 / sizeof(Number);

    HWY_INLINE void
    step()
    {
      for (unsigned int i = 0; i < lines_per_step; ++i, next += line)
        hwy::Prefetch(next);
    }

    const Number *next;
    unsigned int  lines_per_step;
  };

  /** The sum of both terms on one batch. */
  template <typename Number>
  class BatchKernel
  {
  public:
    explicit BatchKernel(const Batches<Number> &batches)
      : batches(batches)
      , tables(*batches.tables)
      , kernels(select(tables))
      , diffusion(Term::diffusion(tables.dim, tables.degree))
      , reaction(Term::reaction(tables.dim, tables.degree))
      , n_entries(n_monomials(tables.dim, tables.degree) * batch_size)
    {}

    HWY_INLINE void
    apply(const unsigned int batch, Number *out, const Number *in) const
    {
      const BatchWeights &place   = batches.weight_places[batch];
      const Number *const weights = batches.weights + std::size_t(place.first_row) * batch_size;
      const std::size_t   offset  = diffusion.n_rows(place.diffusion) * batch_size;
      const auto run = [&](const TermKernel<Number> kernel, const Number *rows, const bool add)
                         DOGIP_INLINE_LAMBDA {
                           for (unsigned int lane = 0; lane < batch_size; lane += n_lanes<Number>)
                             kernel(tables, rows + lane, in + lane, out + lane, add);
                         };
      if (place.diffusion != WeightKind::none)
        run(kernels.diffusion[int(place.diffusion)], weights, false);
      if (place.reaction != WeightKind::none)
        run(kernels.reaction[int(place.reaction)], weights + offset, offset > 0);
      else if (offset == 0)
        std::fill_n(out, n_entries, Number(0));
    }

    /** The next batch is taken to be like this one. The gather and the scatter each fetch half. */
    HWY_INLINE Prefetcher<Number>
               prefetcher(const unsigned int batch, const unsigned int n_indices) const
    {
      const BatchWeights &place = batches.weight_places[batch];
      const unsigned int  n_rows =
        diffusion.n_rows(place.diffusion) + reaction.n_rows(place.reaction);
      const unsigned int n_lines = n_rows * batch_size / Prefetcher<Number>::line,
                         n_steps = 2 * n_indices / batch_size;
      return {batches.weights + (std::size_t(place.first_row) + n_rows) * batch_size,
              (n_lines + n_steps - 1) / n_steps};
    }

  private:
    static TermKernels<Number>
    select(const ReferenceTables<Number> &tables)
    {
      if (tables.form == Form::nodal)
        return tables.dim == 2 ? NodalForm<2, Number>::kernels() : NodalForm<3, Number>::kernels();
      return tables.dim == 2 ? moment_kernels<2, Number>(tables.degree) :
                               moment_kernels<3, Number>(tables.degree);
    }

    const Batches<Number>         &batches;
    const ReferenceTables<Number> &tables;
    const TermKernels<Number>      kernels;
    const Term                     diffusion, reaction;
    const unsigned int             n_entries;
  };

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

  /** Stores are the bottleneck, so entries are stored in pairs. Hardware gathers are slower still.
   */
  template <typename Number, typename Entries>
  HWY_INLINE void
  gather(const std::uint32_t *indices,
         const std::size_t    n_entries,
         const Entries       &entry,
         Prefetcher<Number>  &upcoming,
         Number              *in)
  {
    using Pair [[gnu::vector_size(2 * sizeof(Number))]] = Number;
    for (std::size_t row = 0; row < n_entries; row += batch_size)
      {
        hwy::Prefetch(indices + 2 * n_entries + row);
        upcoming.step();
        repeat<batch_size / 2>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
          const Pair pair = {*entry(indices[row + 2 * i]), *entry(indices[row + 2 * i + 1])};
          std::memcpy(in + row + 2 * i, &pair, sizeof(pair));
        });
      }
  }

  /** Neighbours often add to the same entry and would wait for each other, so they take turns. */
  template <typename Number, typename Entries>
  HWY_INLINE void
  scatter(const std::uint32_t *indices,
          const std::size_t    n_entries,
          const Entries       &entry,
          Prefetcher<Number>  &upcoming,
          const Number        *out)
  {
    // Every fourth lane of two rows at a time. An odd last row comes at the end.
    const auto add = [&](const std::size_t place)
                       DOGIP_INLINE_LAMBDA { *entry(indices[place]) += out[place]; };
    const std::size_t n_paired = n_entries / (2 * batch_size) * (2 * batch_size);
    for (unsigned int turn = 0; turn < 4; ++turn)
      for (std::size_t row = turn; row < n_paired; row += 2 * batch_size)
        {
          if (turn % 2 == 0)
            upcoming.step();
          repeat<8>([&](const unsigned int i)
                      DOGIP_INLINE_LAMBDA { add(row + i % 2 * batch_size + i / 2 * 4); });
        }
    if (n_paired < n_entries)
      {
        upcoming.step();
        repeat<batch_size>([&](const unsigned int i)
                             DOGIP_INLINE_LAMBDA { add(n_paired + i * 7 % batch_size); });
      }
  }

  /** Spread the half rows of the shared nodes to whole ones, in place. */
  template <typename Number>
  HWY_INLINE void
  unfold(const BatchIndices &places, const unsigned int n_nodes, Number *rows)
  {
    constexpr std::size_t             half = BatchIndices::half_row;
    const hn::CappedTag<Number, half> tag;
    for (std::size_t node = n_nodes; node-- > places.n_unshared;)
      for (std::size_t lane = 0; lane < half; lane += hn::MaxLanes(tag))
        {
          const auto values = hn::Load(tag, rows + (node + places.n_unshared) * half + lane);
          hn::Store(values, tag, rows + node * batch_size + lane);
          hn::Store(values, tag, rows + node * batch_size + half + lane);
        }
  }

  /** The transpose of unfold(). */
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
        constexpr unsigned int line  = Prefetcher<Number>::line;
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

  template <typename Number>
  void
  cell_loop(const Batches<Number>           &batches,
            const unsigned int               begin,
            const unsigned int               end,
            const SplitVector<Number>       &dst,
            const SplitVector<const Number> &src,
            const bool                       overwrite)
  {
    const BatchKernel<Number> kernel(batches);
    const unsigned int        n_nodes = n_monomials(batches.tables->dim, batches.tables->degree);
    alignas(64) Number in[max_dofs_per_cell * batch_size], out[max_dofs_per_cell * batch_size];
    for (unsigned int batch = begin; batch < end; ++batch)
      {
        const BatchIndices         places    = batches.index_places[batch];
        const std::uint32_t *const indices   = batches.indices + places.place(0, 0);
        const std::size_t          n_entries = places.offset(n_nodes);
        Prefetcher<Number>         upcoming  = kernel.prefetcher(batch, n_entries);
        with_entries(batches, batch, src, [&](const auto &entry) DOGIP_INLINE_LAMBDA {
          gather(indices, n_entries, entry, upcoming, in);
        });
        prepare_fresh_blocks(batches, batch, dst.owned, src.owned, overwrite);
        unfold(places, n_nodes, in);
        kernel.apply(batch, out, in);
        fold(places, n_nodes, out);
        with_entries(batches, batch, dst, [&](const auto &entry) DOGIP_INLINE_LAMBDA {
          scatter(indices, n_entries, entry, upcoming, out);
        });
      }
  }

  template <typename Number>
  void
  single_batch(const Batches<Number> &batches,
               const unsigned int     batch,
               Number                *out,
               const Number          *in)
  {
    BatchKernel<Number>(batches).apply(batch, out, in);
  }

  // Highway exports plain functions only. The build compiles this file once per number type.
  using Real = DOGIP_KERNEL_NUMBER;

  static void
  run_cell_loop(const Batches<Real>           &batches,
                const unsigned int             begin,
                const unsigned int             end,
                const SplitVector<Real>       &dst,
                const SplitVector<const Real> &src,
                const bool                     overwrite)
  {
    cell_loop(batches, begin, end, dst, src, overwrite);
  }

  static void
  run_single_batch(const Batches<Real> &batches,
                   const unsigned int   batch,
                   Real                *out,
                   const Real          *in)
  {
    single_batch(batches, batch, out, in);
  }
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace DoGIP::internal
{
  using Real = DOGIP_KERNEL_NUMBER;

  HWY_EXPORT(run_cell_loop);
  HWY_EXPORT(run_single_batch);

  template <>
  void
  apply_batches(const Batches<Real>           &batches,
                const unsigned int             begin,
                const unsigned int             end,
                const SplitVector<Real>       &dst,
                const SplitVector<const Real> &src,
                const bool                     overwrite)
  {
    HWY_DYNAMIC_DISPATCH(run_cell_loop)(batches, begin, end, dst, src, overwrite);
  }

  template <>
  void
  apply_cell_matrices(const Batches<Real> &batches,
                      const unsigned int   batch,
                      Real                *out,
                      const Real          *in)
  {
    HWY_DYNAMIC_DISPATCH(run_single_batch)(batches, batch, out, in);
  }
} // namespace DoGIP::internal
#endif

#include "kernels/cell_kernels.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cell_kernels.cc"
#include <hwy/foreach_target.h>

#include "kernels/gather_scatter-inl.h"
#include "kernels/moment_form-inl.h"
#include "kernels/nodal_form-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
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

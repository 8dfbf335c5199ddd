#include "kernels/cell_kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cell_kernels.cc"
#include <hwy/foreach_target.h>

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
      const std::size_t   size    = offset + reaction.n_rows(place.reaction) * batch_size;
      if (place.diffusion != WeightKind::none)
        kernels.diffusion[int(place.diffusion)](tables, weights, weights + size, in, out, false);
      if (place.reaction != WeightKind::none)
        kernels.reaction[int(place.reaction)](tables, weights + offset, weights + offset + size, in,
                                              out, offset > 0);
      if (size == 0)
        std::fill_n(out, n_entries, Number(0));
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

  /** Call visit(place in the batch, entry of the vector) for all entries of a batch. */
  template <typename Number, typename Entry, typename Visitor>
  HWY_INLINE void
  for_each_entry(const Batches<Number>   &batches,
                 const std::size_t        batch,
                 const std::size_t        n_entries,
                 const SplitVector<Entry> vector,
                 const Visitor           &visit)
  {
    const std::uint32_t *const indices = batches.indices + batch * n_entries;
    const std::uint32_t        n_owned = batches.n_owned;
    if (batches.uses_halo[batch])
      {
        Entry *const        parts[2]   = {vector.owned, vector.halo};
        const std::uint32_t offsets[2] = {0, n_owned};
        for (std::size_t row = 0; row < n_entries; row += batch_size)
          repeat<batch_size>([&](const unsigned int lane) DOGIP_INLINE_LAMBDA {
            // Selecting by arithmetic avoids a branch that cannot be predicted.
            const std::uint32_t index   = indices[row + lane];
            const bool          in_halo = index >= n_owned;
            visit(row + lane, parts[in_halo][index - offsets[in_halo]]);
          });
      }
    else
      for (std::size_t row = 0; row < n_entries; row += batch_size)
        {
          hwy::Prefetch(indices + 2 * n_entries + row);
          repeat<batch_size>([&](const unsigned int lane) DOGIP_INLINE_LAMBDA {
            visit(row + lane, vector.owned[indices[row + lane]]);
          });
        }
  }

  template <typename Number>
  void
  cell_loop(const Batches<Number>           &batches,
            const unsigned int               begin,
            const unsigned int               end,
            const SplitVector<Number>       &dst,
            const SplitVector<const Number> &src)
  {
    const BatchKernel<Number> kernel(batches);
    const std::size_t         n_entries =
      n_monomials(batches.tables->dim, batches.tables->degree) * batch_size;
    alignas(64) Number in[max_dofs_per_cell * batch_size], out[max_dofs_per_cell * batch_size];
    for (unsigned int batch = begin; batch < end; ++batch)
      {
        for_each_entry(batches, batch, n_entries, src,
                       [&](const std::size_t i, const Number &entry)
                         DOGIP_INLINE_LAMBDA { in[i] = entry; });
        kernel.apply(batch, out, in);
        for_each_entry(batches, batch, n_entries, dst,
                       [&](const std::size_t i, Number &entry)
                         DOGIP_INLINE_LAMBDA { entry += out[i]; });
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
                const SplitVector<const Real> &src)
  {
    cell_loop(batches, begin, end, dst, src);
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
                const SplitVector<const Real> &src)
  {
    HWY_DYNAMIC_DISPATCH(run_cell_loop)(batches, begin, end, dst, src);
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

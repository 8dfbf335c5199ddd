#include "kernels/cell_kernels.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cell_kernels.cc"
#include <hwy/foreach_target.h>

#include "kernels/gather_scatter-inl.h"
#include "kernels/nodal_form-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{

  /** The sum of all summands on one batch. */
  template <typename Number>
  class BatchKernel
  {
  public:
    explicit BatchKernel(const Batches<Number> &batches)
      : batches(batches)
      , tables(*batches.tables)
      , component_size(n_monomials(tables.dim, tables.degree) * batch_size)
    {
      for (unsigned int s = 0; s < batches.n_summands; ++s)
        {
          const WeightShape shape(batches.operands[s], tables.dim, tables.degree);
          summands[s].kernels = select(tables, shape.operand);
          for (unsigned int kind = 0; kind < summands[s].n_rows.size(); ++kind)
            summands[s].n_rows[kind] = shape.n_rows(WeightKind(kind));
          summands[s].n_repeats = batches.n_coupled / shape.n_coupled;
        }
    }

    /** With @p is_scalar, the cells' matrices must not couple components. */
    template <bool is_scalar>
    HWY_INLINE void
    apply(const unsigned int batch, Number *out, const Number *in) const
    {
      const BatchWeights &place = batches.weight_places[batch];
      const Number *const first = batches.weights + std::size_t(place.first_row) * batch_size;
      const Number       *rows  = first;

      // The next batch is taken to be like this one.
      const Number *upcoming = first;
      for (unsigned int s = 0; s < batches.n_summands; ++s)
        upcoming += summands[s].n_rows[int(place.kinds[s])] * batch_size;
      // The first summand that is present overwrites the result, and the others add to it.
      for (unsigned int s = 0; s < batches.n_summands; ++s)
        if (place.kinds[s] != WeightKind::none)
          {
            const SummandKernel<Number> kernel = summands[s].kernels[int(place.kinds[s])];
            const std::size_t           n_rows = summands[s].n_rows[int(place.kinds[s])];
            for (unsigned int lane = 0; lane < batch_size;
                 lane += n_lanes<Number>, upcoming += n_rows * n_lanes<Number>)
              for (std::size_t c = 0; c < (is_scalar ? 1 : summands[s].n_repeats); ++c)
                kernel(tables, rows + lane, upcoming, in + c * component_size + lane,
                       out + c * component_size + lane, rows != first);
            rows += n_rows * batch_size;
          }
      if (rows == first)
        std::fill_n(out, batches.n_coupled * component_size, Number(0));
    }

  private:
    struct Summand
    {
      /** The kernel and the number of rows of weights, by WeightKind. */
      OperandKernels<Number>      kernels;
      std::array<unsigned int, 4> n_rows;
      /** A scalar summand beside one that couples the components runs once for each of them. */
      unsigned int n_repeats;
    };

    static OperandKernels<Number>
    select(const ReferenceTables<Number> &tables, const Operand operand)
    {
      if (tables.form == Form::nodal)
        return tables.dim == 2 ? NodalForm<2, Number>::kernels(operand) :
                                 NodalForm<3, Number>::kernels(operand);
      return tables.dim == 2 ? moment_kernels<2, Number>(tables.degree, operand) :
                               moment_kernels<3, Number>(tables.degree, operand);
    }

    const Batches<Number>         &batches;
    const ReferenceTables<Number> &tables;
    /** The number of values of one component on a batch. */
    const std::size_t   component_size;
    PerSummand<Summand> summands{};
  };

  // Highway exports plain functions only. The build compiles this file once per number type.
  using Real = DOGIP_KERNEL_NUMBER;

  /** Without the loop over components, a scalar problem gains some per cent at degree 2. */
  template <bool is_scalar>
  void
  run_batches(const Batches<Real>           &batches,
              const unsigned int             begin,
              const unsigned int             end,
              const SplitVector<Real>       &dst,
              const SplitVector<const Real> &src,
              const bool                     overwrite)
  {
    const BatchKernel<Real> kernel(batches);
    const unsigned int      n_nodes = n_monomials(batches.tables->dim, batches.tables->degree);
    alignas(64) Real        in[3 * max_dofs_per_cell * batch_size],
      out[3 * max_dofs_per_cell * batch_size];
    const unsigned int n_coupled = is_scalar ? 1 : batches.n_coupled;
    const std::size_t  stride    = std::size_t(n_nodes) * batch_size;
    for (unsigned int batch = begin; batch < end; ++batch)
      {
        const BatchIndices         places    = batches.index_places[batch];
        const std::uint32_t *const indices   = batches.indices + places.place(0, 0);
        const std::size_t          n_entries = places.offset(n_nodes);

        // The components of a node follow each other, so one index serves them all.
        for (unsigned int first = 0; first < (is_scalar ? 1 : batches.n_components);
             first += n_coupled)
          {
            for (unsigned int c = 0; c < n_coupled; ++c)
              with_entries(batches, batch, src.shifted(first + c),
                           [&](const auto &entry) DOGIP_INLINE_LAMBDA {
                             gather(indices, places, n_nodes, entry, in + c * stride);
                           });
            if (first == 0)
              prepare_fresh_blocks(batches, batch, dst.owned, src.owned, overwrite);
            kernel.apply<is_scalar>(batch, out, in);
            for (unsigned int c = 0; c < n_coupled; ++c)
              {
                fold(places, n_nodes, out + c * stride);
                with_entries(batches, batch, dst.shifted(first + c),
                             [&](const auto &entry) DOGIP_INLINE_LAMBDA {
                               scatter(indices, n_entries, entry, out + c * stride);
                             });
              }
          }
      }
  }

  static void
  cell_loop(const Batches<Real>           &batches,
            const unsigned int             begin,
            const unsigned int             end,
            const SplitVector<Real>       &dst,
            const SplitVector<const Real> &src,
            const bool                     overwrite)
  {
    (batches.n_components == 1 ? run_batches<true> : run_batches<false>)(batches, begin, end, dst,
                                                                         src, overwrite);
  }

  static void
  single_batch(const Batches<Real> &batches, const unsigned int batch, Real *out, const Real *in)
  {
    BatchKernel<Real>(batches).apply<false>(batch, out, in);
  }

} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace DoGIP::internal
{
  using Real = DOGIP_KERNEL_NUMBER;

  HWY_EXPORT(cell_loop);
  HWY_EXPORT(single_batch);

  template <>
  void
  apply_batches(const Batches<Real>           &batches,
                const unsigned int             begin,
                const unsigned int             end,
                const SplitVector<Real>       &dst,
                const SplitVector<const Real> &src,
                const bool                     overwrite)
  {
    HWY_DYNAMIC_DISPATCH(cell_loop)(batches, begin, end, dst, src, overwrite);
  }

  template <>
  void
  apply_cell_matrices(const Batches<Real> &batches,
                      const unsigned int   batch,
                      Real                *out,
                      const Real          *in)
  {
    HWY_DYNAMIC_DISPATCH(single_batch)(batches, batch, out, in);
  }
} // namespace DoGIP::internal
#endif

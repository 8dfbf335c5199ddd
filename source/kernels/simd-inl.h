// Highway includes this file once per instruction set, hence the toggling guard.
#if defined(dogip_internal_kernels_simd_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_simd_inl_h
#    undef dogip_internal_kernels_simd_inl_h
#  else
#    define dogip_internal_kernels_simd_inl_h
#  endif

#  include <hwy/cache_control.h>
#  include <hwy/highway.h>

#  include <utility>

#  include "kernels/cell_kernels.h"

// A lambda inherits neither the instruction set nor the inlining of the function around it.
#  undef DOGIP_INLINE_LAMBDA
#  define DOGIP_INLINE_LAMBDA HWY_ATTR __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  namespace hn = hwy::HWY_NAMESPACE;

  template <typename Number>
  using Lanes = hn::CappedTag<Number, batch_size>;

  /** One number for each of as many cells as a register holds. */
  template <typename Number>
  using Pack = hn::Vec<Lanes<Number>>;

  template <typename Number>
  constexpr unsigned int n_lanes = hn::MaxLanes(Lanes<Number>());

  template <typename Number>
  HWY_INLINE Pack<Number>
             broadcast(const Number value)
  {
    return hn::Set(Lanes<Number>(), value);
  }

  template <typename Number>
  HWY_INLINE Pack<Number>
             load_row(const Number *rows, const std::size_t row)
  {
    return hn::Load(Lanes<Number>(), rows + row * batch_size);
  }

  /** Store a result in a row, or add it to what the row holds. */
  template <typename Number>
  HWY_INLINE void
  write_row(const Pack<Number> value, const bool add, Number *rows, const std::size_t row)
  {
    hn::Store(add ? value + load_row(rows, row) : value, Lanes<Number>(), rows + row * batch_size);
  }

  template <typename Body, unsigned int... i>
  HWY_INLINE void
  repeat_unrolled(const Body &body, std::integer_sequence<unsigned int, i...> /*indices*/)
  {
    (body(i), ...);
  }

  /** Call body(0) to body(n-1). Unrolling lets the compiler resolve look-ups in constant tables. */
  template <unsigned int n, bool unroll = true, typename Body>
  HWY_INLINE void
  repeat(const Body &body)
  {
    if constexpr (unroll)
      repeat_unrolled(body, std::make_integer_sequence<unsigned int, n>());
    else
#  pragma GCC unroll 1
      for (unsigned int i = 0; i < n; ++i)
        body(i);
  }

  /**
   * Apply one term to as many cells as a register holds. With @p add, the result is added to @p
   * out. The caller loops over the lanes of a batch: the compiler would unroll that loop in here,
   * and the code would outgrow the instruction cache.
   */
  template <typename Number>
  using TermKernel = void (*)(const ReferenceTables<Number> &tables,
                              const Number                  *weights,
                              const Number                  *in,
                              Number                        *out,
                              bool                           add);

  /** The kernels of one dimension, degree and form, by Operand and then by WeightKind. */
  template <typename Number>
  using TermKernels = std::array<std::array<TermKernel<Number>, 4>, n_operands>;
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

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

  /**
   * Call body(0) to body(n-1). Unrolling lets the compiler resolve look-ups in constant tables.
   *
   * Short loops are written out, so that their sums get registers. Long ones are left to the
   * optimiser, since GCC would work through each written-out copy at each level of inlining, and
   * take far longer for code of the same speed.
   */
  template <unsigned int n, bool unroll = true, typename Body>
  HWY_INLINE void
  repeat(const Body &body)
  {
    constexpr unsigned int max_written_out = 10;
    if constexpr (!unroll)
#  pragma GCC unroll 1
      for (unsigned int i = 0; i < n; ++i)
        body(i);
    else if constexpr (n > max_written_out)
#  pragma GCC unroll 1024
      for (unsigned int i = 0; i < n; ++i)
        body(i);
    else
      repeat_unrolled(body, std::make_integer_sequence<unsigned int, n>());
  }

  template <typename Number>
  constexpr unsigned int cache_line = 64 / sizeof(Number);

  /**
   * Fetch the part @p step of @p n_steps of as many weights as one call uses of @p n_rows rows. A
   * burst of prefetches would stall, and leave the memory idle afterwards.
   */
  template <unsigned int n_rows, unsigned int n_steps = 1, typename Number>
  HWY_INLINE void
  fetch_weights(const Number *upcoming, const unsigned int step = 0)
  {
    constexpr unsigned int line    = cache_line<Number>,
                           n_lines = (n_rows * n_lanes<Number> + line - 1) / line;
    repeat<(n_lines + n_steps - 1) / n_steps>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
      hwy::Prefetch(upcoming + (step * n_lines / n_steps + i) * line);
    });
  }

  /**
   * Make the compiler read from memory again what it has read or written through @p data. With few
   * registers, it would otherwise copy values to the stack that are in memory already.
   */
  template <bool is_needed>
  HWY_INLINE void
  forget_contents([[maybe_unused]] const void *data)
  {
    if constexpr (is_needed)
      asm volatile("" : : "r"(data) : "memory");
  }

  /**
   * Apply one summand to as many cells as a register holds. With @p add, the result is added to @p
   * out. The caller loops over the lanes of a batch: the compiler would unroll that loop in here,
   * and the code would outgrow the instruction cache. Each call also fetches as many weights as it
   * uses, from @p upcoming on, for the next batch.
   */
  template <typename Number>
  using SummandKernel = void (*)(const ReferenceTables<Number> &tables,
                                 const Number                  *weights,
                                 const Number                  *upcoming,
                                 const Number                  *in,
                                 Number                        *out,
                                 bool                           add);

  /** The kernels of one operand, by WeightKind. Those of the kinds that it cannot have are null. */
  template <typename Number>
  using OperandKernels = std::array<SummandKernel<Number>, 4>;

  /** The kernels of the moment form, from moment_form.cc. */
  template <unsigned int dim, typename Number>
  OperandKernels<Number>
  moment_kernels(unsigned int degree, Operand operand);
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

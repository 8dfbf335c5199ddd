#if defined(dogip_internal_kernels_nodal_form_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_nodal_form_inl_h
#    undef dogip_internal_kernels_nodal_form_inl_h
#  else
#    define dogip_internal_kernels_nodal_form_inl_h
#  endif

#  include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /** The cell operator as the paper writes it: interpolate, weigh, and project. */
  template <unsigned int dim, typename Number>
  class NodalForm
  {
  public:
    static TermKernels<Number>
    kernels()
    {
      return {{{nullptr, apply<1, WeightKind::constant>, nullptr, apply<1, WeightKind::general>},
               {nullptr, apply<dim, WeightKind::constant>, apply<dim, WeightKind::scaled>,
                apply<dim, WeightKind::general>}}};
    }

  private:
    using P = Pack<Number>;

    static constexpr unsigned int block = BlockedMatrix<Number>::block;

    /** @p result needs room for a whole number of blocks. */
    static void
    multiply(const BlockedMatrix<Number> &matrix, const P *vector, P *result)
    {
      const Number *entries = matrix.entries.data();
      for (unsigned int row = 0; row < matrix.m; row += block)
        {
          P sums[block];
          repeat<block>([&](const unsigned int i)
                          DOGIP_INLINE_LAMBDA { sums[i] = broadcast<Number>(0); });
          for (unsigned int j = 0; j < matrix.n; ++j, entries += block)
            repeat<block>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
              sums[i] = hn::MulAdd(broadcast(entries[i]), vector[j], sums[i]);
            });
          repeat<block>([&](const unsigned int i)
                          DOGIP_INLINE_LAMBDA { result[row + i] = sums[i]; });
        }
    }

    /** Multiply the @p width values at one node of the double grid by their block of A_T. */
    template <unsigned int width, WeightKind kind>
    static HWY_INLINE void
    weigh(const std::vector<Number> &shared,
          const Number              *weights,
          const unsigned int         node,
          P                         *values)
    {
      P old[width];
      repeat<width>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
        if constexpr (kind == WeightKind::constant)
          old[r] = broadcast(shared[node]) * values[r];
        else if constexpr (kind == WeightKind::scaled)
          old[r] = load_row(weights, n_symmetric(width) + node) * values[r];
        else
          old[r] = values[r];
      });
      repeat<width>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
        values[r] = broadcast<Number>(0);
        repeat<width>([&](const unsigned int s) DOGIP_INLINE_LAMBDA {
          const unsigned int row =
            kind == WeightKind::general ? symmetric(r, s) * shared.size() + node : symmetric(r, s);
          values[r] = hn::MulAdd(load_row(weights, row), old[s], values[r]);
        });
      });
    }

    /** @p width is dim for gradients and 1 for values. */
    template <unsigned int width, WeightKind kind>
    static void
    apply(const ReferenceTables<Number> &tables,
          const Number                  *weights,
          const Number * /*upcoming*/,
          const Number *in,
          Number       *out,
          const bool    add)
    {
      const TermTables<Number> &term =
        tables.nodal[int(width == 1 ? Operand::values : Operand::gradients)];
      const unsigned int n_dofs = term.interpolation.n;

      P u[max_dofs_per_cell + block], grid[width * n_monomials(dim, 2 * max_degree(dim)) + block];
      // A gradient does not see a constant, and is more accurate without it.
      const P offset = width == 1 ? broadcast<Number>(0) : load_row(in, 0);
      // The first entry stands apart, or GCC warns that u may be uninitialized.
      u[0] = load_row(in, 0) - offset;
      for (unsigned int i = 1; i < n_dofs; ++i)
        u[i] = load_row(in, i) - offset;
      multiply(term.interpolation, u, grid);
      for (unsigned int node = 0; node < term.unit_weights.size(); ++node)
        weigh<width, kind>(term.unit_weights, weights, node, grid + node * width);
      multiply(term.projection, grid, u);
      for (unsigned int i = 0; i < n_dofs; ++i)
        write_row(u[i], add, out, i);
    }
  };
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

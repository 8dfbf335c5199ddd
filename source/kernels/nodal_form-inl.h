#if defined(dogip_internal_kernels_nodal_form_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_nodal_form_inl_h
#    undef dogip_internal_kernels_nodal_form_inl_h
#  else
#    define dogip_internal_kernels_nodal_form_inl_h
#  endif

#  include "kernels/hooke-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /** The cell operator as the paper writes it: interpolate, weigh, and project. */
  template <unsigned int dim, typename Number>
  class NodalForm
  {
  public:
    static OperandKernels<Number>
    kernels(const Operand operand)
    {
      constexpr WeightKind constant = WeightKind::constant, scaled = WeightKind::scaled,
                           general = WeightKind::general;
      switch (operand)
        {
          case Operand::values:
            return {nullptr, apply<1, constant>, nullptr, apply<1, general>};
          case Operand::gradients:
            return {nullptr, apply<dim, constant>, apply<dim, scaled>, apply<dim, general>};
          case Operand::strains:
            return {nullptr, elastic<Operand::strains, constant>, elastic<Operand::strains, scaled>,
                    nullptr};
          case Operand::displacement_gradients:
            return {nullptr, elastic<Operand::displacement_gradients, constant>, nullptr,
                    elastic<Operand::displacement_gradients, general>};
          case Operand::curls:
            return {nullptr, elastic<Operand::curls, constant>, elastic<Operand::curls, scaled>,
                    nullptr};
          case Operand::bent_strains:
            // Only the levels of the multigrid have them, which are in the moment form.
            break;
        }
      return {};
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

    using Grid = P[dim * n_monomials(dim, 2 * max_degree(dim)) + block];

    /** With @p is_gradient, a constant is taken off first, which makes the result more accurate. */
    static void
    interpolate(const NodalTables<Number> &nodal, const bool is_gradient, const Number *in, P *grid)
    {
      P       u[max_dofs_per_cell];
      const P offset = is_gradient ? load_row(in, 0) : broadcast<Number>(0);
      // The first entry stands apart, or GCC warns that u may be uninitialized.
      u[0] = load_row(in, 0) - offset;
      for (unsigned int i = 1; i < nodal.interpolation.n; ++i)
        u[i] = load_row(in, i) - offset;
      multiply(nodal.interpolation, u, grid);
    }

    static void
    project(const NodalTables<Number> &nodal, const P *grid, Number *out, const bool add)
    {
      P u[max_dofs_per_cell + block];
      multiply(nodal.projection, grid, u);
      for (unsigned int i = 0; i < nodal.projection.m; ++i)
        write_row(u[i], add, out, i);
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
      const NodalTables<Number> &nodal = width == 1 ? tables.of_values : tables.of_gradients;
      Grid                       grid;
      interpolate(nodal, width > 1, in, grid);
      for (unsigned int node = 0; node < nodal.unit_weights.size(); ++node)
        weigh<width, kind>(nodal.unit_weights, weights, node, grid + node * width);
      project(nodal, grid, out, add);
    }

    template <Operand operand, WeightKind kind>
    static void
    elastic(const ReferenceTables<Number> &tables,
            const Number                  *weights,
            const Number * /*upcoming*/,
            const Number *in,
            Number       *out,
            const bool    add)
    {
      using Law                         = Hooke<dim, Number>;
      const NodalTables<Number> &nodal  = tables.of_gradients;
      const std::size_t          stride = std::size_t(nodal.interpolation.n) * batch_size,
                        n_nodes         = nodal.unit_weights.size();
      Grid grids[dim];
      for (unsigned int c = 0; c < dim; ++c)
        interpolate(nodal, true, in + c * stride, grids[c]);
      for (std::size_t node = 0; node < n_nodes; ++node)
        {
          const P weight =
            kind == WeightKind::scaled ?
              load_row(weights, Law::n_parts + 2 + node) :
              broadcast<Number>(kind == WeightKind::constant ? nodal.unit_weights[node] : 1);
          P g[Law::n_parts], y[Law::n_parts], stresses[Law::n_stresses];
          repeat<Law::n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
            g[p] = weight * grids[p / dim][node * dim + p % dim];
            y[p] = broadcast<Number>(0);
          });
          if constexpr (operand != Operand::displacement_gradients)
            {
              using Rule =
                std::conditional_t<operand == Operand::curls && dim == 3, Curl<Number>, Law>;
              Rule::stress(weights, weights + Law::n_parts * batch_size, g, stresses);
              Rule::test(weights, stresses, y);
            }
          else if constexpr (kind == WeightKind::constant)
            Law::add_general(weights, 1, g, y);
          else
            Law::add_general(weights + node * batch_size, n_nodes, g, y);
          repeat<Law::n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
            grids[p / dim][node * dim + p % dim] = y[p];
          });
        }
      for (unsigned int c = 0; c < dim; ++c)
        project(nodal, grids[c], out + c * stride, add);
    }
  };
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

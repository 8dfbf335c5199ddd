#if defined(dogip_internal_kernels_moment_form_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_moment_form_inl_h
#    undef dogip_internal_kernels_moment_form_inl_h
#  else
#    define dogip_internal_kernels_moment_form_inl_h
#  endif

#  include "kernels/unit_moments-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /** The cell operator in the basis of barycentric monomials. doc/method.md derives the steps. */
  template <unsigned int dim, unsigned int degree, typename Number>
  class MomentForm
  {

    template <unsigned int, unsigned int, typename>
    friend class ElasticForm;

    using P = Pack<Number>;

    static constexpr unsigned int n_dofs      = n_monomials(dim, degree);
    static constexpr unsigned int n_gradients = n_monomials(dim, degree - 1);

    static constexpr std::size_t register_size = n_lanes<Number> * sizeof(Number);

    // Straight code is faster while it fits the instruction cache. It is not worth its compile time
    // on the targets without wide registers.
    static constexpr bool unroll =
      register_size >= 16 && n_dofs <= (register_size == 64 && dim == 3 ? 35 : 21);

    /** Whether the sums of a cell exceed the 16 registers of AVX2. */
    static constexpr bool is_tight = register_size == 32 && n_gradients > 4;

    /** The rows of integrate_flux() that stay in registers, beside one flux and one weight. */
    static constexpr unsigned int flux_block =
      is_tight ? std::min(n_gradients, 12 / dim) : register_block(n_gradients, dim == 2 ? 7 : 5);

    /** c = C u for the monomials on entities of dimension entity_dim and higher. */
    template <unsigned int entity_dim = 0>
    static HWY_INLINE void
    to_monomials(const Number *matrix, const P *u, P *c)
    {
      static constexpr auto &blocks = entity_blocks<dim, degree, entity_dim>;
      constexpr unsigned int n_rows = blocks[0].rows.size();
      repeat<blocks.size(), unroll || entity_dim == 0>(
        [&](const unsigned int b) DOGIP_INLINE_LAMBDA {
          const auto &block = blocks[b];
          if constexpr (entity_dim == 0)
            c[block.rows[0]] = u[block.rows[0]];
          else
            {
              P sums[n_rows];
              repeat<n_rows>([&](const unsigned int i)
                               DOGIP_INLINE_LAMBDA { sums[i] = broadcast<Number>(0); });
              repeat<blocks[0].columns.size(), unroll || entity_dim == 1>(
                [&](const unsigned int j) DOGIP_INLINE_LAMBDA {
                  repeat<n_rows>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
                    sums[i] = hn::MulAdd(broadcast(entry<entity_dim>(matrix, i, j)),
                                         u[block.columns[j]], sums[i]);
                  });
                });
              repeat<n_rows>([&](const unsigned int i)
                               DOGIP_INLINE_LAMBDA { c[block.rows[i]] = sums[i]; });
            }
        });
      if constexpr (entity_dim < dim && entity_dim + 1 < degree)
        to_monomials<entity_dim + 1>(matrix, u, c);
    }

    /**
     * c = Cᵀ c in place. An entity changes only its closure, so going up in dimension reads each
     * entry before it is overwritten.
     */
    template <unsigned int entity_dim = 1>
    static HWY_INLINE void
    from_monomials(const Number *matrix, P *c)
    {
      if constexpr (entity_dim <= dim && entity_dim < degree)
        {
          static constexpr auto &blocks = entity_blocks<dim, degree, entity_dim>;
          constexpr unsigned int n_rows = blocks[0].rows.size();
          repeat<blocks.size(), unroll>([&](const unsigned int b) DOGIP_INLINE_LAMBDA {
            const auto &block = blocks[b];
            P           rows[n_rows];
            repeat<n_rows>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
              rows[i]          = c[block.rows[i]];
              c[block.rows[i]] = broadcast<Number>(0);
            });
            repeat<blocks[0].columns.size(), unroll || entity_dim == 1>(
              [&](const unsigned int j) DOGIP_INLINE_LAMBDA {
                P total = c[block.columns[j]];
                repeat<n_rows>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
                  total = hn::MulAdd(broadcast(entry<entity_dim>(matrix, i, j)), rows[i], total);
                });
                c[block.columns[j]] = total;
              });
          });
          from_monomials<entity_dim + 1>(matrix, c);
        }
    }

    /** The nodes are symmetric, so all entities of a dimension have the block of the first. */
    template <unsigned int entity_dim>
    static HWY_INLINE Number
    entry(const Number *matrix, const unsigned int i, const unsigned int j)
    {
      constexpr auto &first = entity_blocks<dim, degree, entity_dim>[0];
      return matrix[first.rows[i] * n_dofs + first.columns[j]];
    }

    /** The monomial coefficients of the reference gradient, times the metric if there is one. */
    template <WeightKind kind>
    static HWY_INLINE void
    differentiate(const Number *metric, const P *c, P (*flux)[n_gradients])
    {
      repeat<n_gradients, n_dofs <= 35>([&](const unsigned int b) DOGIP_INLINE_LAMBDA {
        const auto &beta   = exponent_table<dim, degree - 1>[b];
        const auto &up     = raise_table<dim, degree - 1>[b];
        const P     common = broadcast<Number>(beta[0] + 1) * c[up[0]];
        P           gradient[dim];
        repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
          gradient[r] = hn::MulSub(broadcast<Number>(beta[r + 1] + 1), c[up[r + 1]], common);
        });
        repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
          if constexpr (kind == WeightKind::general)
            flux[r][b] = gradient[r];
          else
            {
              P total = load_row(metric, symmetric(r, 0)) * gradient[0];
              repeat<dim - 1>([&](const unsigned int s) DOGIP_INLINE_LAMBDA {
                total = hn::MulAdd(load_row(metric, symmetric(r, s + 1)), gradient[s + 1], total);
              });
              flux[r][b] = total;
            }
        });
      });
    }

    /** Add to c the transpose of the gradient's row β, applied to y. */
    static HWY_INLINE void
    test_gradient(const unsigned int b, const P *y, P *c)
    {
      const auto &beta  = exponent_table<dim, degree - 1>[b];
      const auto &up    = raise_table<dim, degree - 1>[b];
      P           total = y[0];
      repeat<dim - 1>([&](const unsigned int r) DOGIP_INLINE_LAMBDA { total = total + y[r + 1]; });
      c[up[0]] = hn::NegMulAdd(broadcast<Number>(beta[0] + 1), total, c[up[0]]);
      repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
        c[up[r + 1]] = hn::MulAdd(broadcast<Number>(beta[r + 1] + 1), y[r], c[up[r + 1]]);
      });
    }

    /** y_γ = Σ_δ μ_{γ+δ} flux_δ for @p n_rows of the γ from @p first on, tested with the gradients
     * into c. */
    template <WeightKind kind, unsigned int n_rows>
    static HWY_INLINE void
    integrate_rows(const unsigned int first,
                   const Number      *weights,
                   const Number      *upcoming,
                   const P (*flux)[n_gradients],
                   P *c)
    {
      static constexpr WeightShape shape    = {Operand::gradients, dim, degree};
      constexpr std::size_t        set_size = shape.set_size * batch_size;
      constexpr unsigned int n_steps = (n_gradients + flux_block - 1) / flux_block * n_gradients;
      const Number *const    moments = weights + shape.n_factors(kind) * batch_size;
      P                      y[n_rows][dim];
      repeat<n_rows * dim>([&](const unsigned int i)
                             DOGIP_INLINE_LAMBDA { y[i / dim][i % dim] = broadcast<Number>(0); });
      repeat<n_gradients, unroll && kind != WeightKind::general>(
        [&](const unsigned int delta) DOGIP_INLINE_LAMBDA {
          fetch_weights<shape.n_rows(kind), n_steps>(upcoming,
                                                     first / flux_block * n_gradients + delta);
          P h[dim];
          repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA { h[r] = flux[r][delta]; });
          repeat<n_rows>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
            const Number *const row = moments + sum_table<dim, degree - 1>[delta][first + i];
            repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
              if constexpr (kind == WeightKind::general)
                repeat<dim>([&](const unsigned int s) DOGIP_INLINE_LAMBDA {
                  y[i][r] =
                    hn::MulAdd(load_row(row + symmetric(r, s) * set_size, 0), h[s], y[i][r]);
                });
              else
                y[i][r] = hn::MulAdd(load_row(row, 0), h[r], y[i][r]);
            });
          });
          forget_contents<is_tight>(moments);
        });
      repeat<n_rows>([&](const unsigned int i)
                       DOGIP_INLINE_LAMBDA { test_gradient(first + i, y[i], c); });
    }

    /** Call integrate_rows() for all γ, in blocks that fit the registers. */
    template <WeightKind kind>
    static HWY_INLINE void
    integrate_flux(const Number *weights,
                   const Number *upcoming,
                   const P (*flux)[n_gradients],
                   P *c)
    {
      repeat<n_gradients / flux_block, unroll && kind != WeightKind::general>(
        [&](const unsigned int part) DOGIP_INLINE_LAMBDA {
          integrate_rows<kind, flux_block>(part * flux_block, weights, upcoming, flux, c);
        });
      if constexpr (constexpr unsigned int rest = n_gradients % flux_block; rest > 0)
        integrate_rows<kind, rest>(n_gradients - rest, weights, upcoming, flux, c);
    }

    /** integrate_flux() for a constant coefficient. */
    static HWY_INLINE void
    integrate_flux_with_unit_moments(P (*flux)[n_gradients], P *c)
    {
      repeat<dim, unroll>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
        UnitMoments<dim, degree - 1, Number, (register_size >= 16)>::multiply(flux[r]);
      });
      test_gradients(flux, c);
    }

    /** test_gradient() for all rows. */
    static HWY_INLINE void
    test_gradients(const P (*flux)[n_gradients], P *c)
    {

      repeat<n_gradients, n_dofs <= 35>([&](const unsigned int b) DOGIP_INLINE_LAMBDA {
        P y[dim];
        repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA { y[r] = flux[r][b]; });
        test_gradient(b, y, c);
      });
    }

    /** y_γ = Σ_δ μ_{γ+δ} c_δ. */
    static HWY_INLINE void
    integrate_values(const Number *weights, const Number *upcoming, const P *c, P *y)
    {
      constexpr unsigned int block = register_block(n_dofs, 10);
      repeat<n_dofs / block, unroll>([&](const unsigned int part) DOGIP_INLINE_LAMBDA {
        P sums[block];
        repeat<block>([&](const unsigned int i)
                        DOGIP_INLINE_LAMBDA { sums[i] = broadcast<Number>(0); });
        repeat<n_dofs, unroll>([&](const unsigned int delta) DOGIP_INLINE_LAMBDA {
          fetch_weights<n_monomials(dim, 2 * degree), n_dofs / block * n_dofs>(
            upcoming, part * n_dofs + delta);
          repeat<block>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
            sums[i] =
              hn::MulAdd(load_row(weights + sum_table<dim, degree>[delta][part * block + i], 0),
                         c[delta], sums[i]);
          });
        });
        repeat<block>([&](const unsigned int i)
                        DOGIP_INLINE_LAMBDA { y[part * block + i] = sums[i]; });
      });
    }

    /** From the nodal values to differentiate()'s result. */
    template <WeightKind kind>
    static HWY_INLINE void
    read_gradient(const Number *matrix,
                  const Number *metric,
                  const Number *in,
                  P (*flux)[n_gradients])
    {
      // Constants lie in the null space. Removing one first makes the rounding errors
      // proportional to the variation of u rather than to its size.
      P u[n_dofs], c[n_dofs];
      repeat<n_dofs, unroll>([&](const unsigned int i)
                               DOGIP_INLINE_LAMBDA { u[i] = load_row(in, i) - load_row(in, 0); });
      to_monomials(matrix, u, c);
      forget_contents<is_tight>(c);
      differentiate<kind>(metric, c, flux);
      forget_contents<is_tight>(flux);
    }

    /** From the tested gradients to the nodes. The results sum to zero, as they must. */
    static HWY_INLINE void
    write_result(const Number *matrix, P *c, Number *out, const bool add)
    {
      forget_contents<is_tight>(c);
      from_monomials(matrix, c);
      P first = broadcast<Number>(0);
      repeat<n_dofs - 1, unroll>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
        first = first - c[i + 1];
        write_row(c[i + 1], add, out, i + 1);
      });
      write_row(first, add, out, 0);
    }

    /** The kernel of Operand::gradients. plain_kernel.cc has the same steps in ordinary loops. */
    template <WeightKind kind>
    static void
    gradients(const ReferenceTables<Number> &tables,
              const Number                  *weights,
              const Number                  *upcoming,
              const Number                  *in,
              Number                        *out,
              const bool                     add)
    {
      const Number *const matrix = tables.to_monomials.data();
      P                   c[n_dofs], flux[dim][n_gradients];
      read_gradient<kind>(matrix, weights, in, flux);
      repeat<n_dofs>([&](const unsigned int i)
                       DOGIP_INLINE_LAMBDA { c[i] = broadcast<Number>(0); });
      if constexpr (kind == WeightKind::constant)
        {
          fetch_weights<n_symmetric(dim)>(upcoming);
          integrate_flux_with_unit_moments(flux, c);
        }
      else
        integrate_flux<kind>(weights, upcoming, flux, c);
      write_result(matrix, c, out, add);
    }

    /** The kernel of Operand::values. */
    template <WeightKind kind>
    static void
    values(const ReferenceTables<Number> &tables,
           const Number                  *weights,
           const Number                  *upcoming,
           const Number                  *in,
           Number                        *out,
           const bool                     add)
    {
      const Number *const matrix = tables.to_monomials.data();

      P u[n_dofs], c[n_dofs];
      repeat<n_dofs, unroll>([&](const unsigned int i)
                               DOGIP_INLINE_LAMBDA { u[i] = load_row(in, i); });
      to_monomials(matrix, u, c);
      if constexpr (kind == WeightKind::constant)
        {
          UnitMoments<dim, degree, Number, (register_size >= 16)>::multiply(c);
          repeat<n_dofs, unroll>([&](const unsigned int i)
                                   DOGIP_INLINE_LAMBDA { u[i] = load_row(weights, 0) * c[i]; });
        }
      else
        integrate_values(weights, upcoming, c, u);
      from_monomials(matrix, u);
      repeat<n_dofs, unroll>([&](const unsigned int i)
                               DOGIP_INLINE_LAMBDA { write_row(u[i], add, out, i); });
    }
  };

} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#if defined(dogip_internal_kernels_hooke_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_hooke_inl_h
#    undef dogip_internal_kernels_hooke_inl_h
#  else
#    define dogip_internal_kernels_hooke_inl_h
#  endif

#  include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /** Hooke's law for one set of reference gradients, g[c dim + r], with the weights that Operand
   * describes. */
  template <unsigned int dim, typename Number>
  struct Hooke
  {
    using P                               = Pack<Number>;
    static constexpr unsigned int n_parts = dim * dim, n_stresses = n_symmetric(dim);

    /** The isotropic stress, in the order of symmetric(). @p factors are the rows of J⁻¹, and @p
     * moduli those of λ and μ. */
    static HWY_INLINE void
    stress(const Number *factors, const Number *moduli, const P *g, P *stresses)
    {
      repeat<n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
        const unsigned int c = p / dim, a = p % dim;
        P                 &strain = stresses[symmetric(c, a)];
        repeat<dim>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
          const P inverse = load_row(factors, r * dim + a);
          strain =
            r == 0 && a >= c ? inverse * g[c * dim] : hn::MulAdd(inverse, g[c * dim + r], strain);
        });
      });
      P pressure = stresses[0];
      repeat<dim - 1>([&](const unsigned int c) DOGIP_INLINE_LAMBDA {
        pressure = pressure + stresses[symmetric(c + 1, c + 1)];
      });
      pressure   = pressure * load_row(moduli, 0);
      const P mu = load_row(moduli, 1);
      repeat<n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
        P &entry = stresses[symmetric(p / dim, p % dim)];
        if (p / dim >= p % dim)
          entry = p / dim == p % dim ? hn::MulAdd(mu + mu, entry, pressure) : mu * entry;
      });
    }

    /** What a stress does on the reference gradients. */
    static HWY_INLINE void
    test(const Number *factors, const P *stresses, P *y)
    {
      repeat<n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
        const unsigned int c = p / dim, r = p % dim;
        y[p] = load_row(factors, r * dim) * stresses[symmetric(c, 0)];
        repeat<dim - 1>([&](const unsigned int a) DOGIP_INLINE_LAMBDA {
          y[p] =
            hn::MulAdd(load_row(factors, r * dim + a + 1), stresses[symmetric(c, a + 1)], y[p]);
        });
      });
    }

    /** y += K g, where the entries of K lie @p stride rows apart. */
    static HWY_INLINE void
    add_general(const Number *entries, const std::size_t stride, const P *g, P *y)
    {
      repeat<n_parts>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
        repeat<n_parts>([&](const unsigned int q) DOGIP_INLINE_LAMBDA {
          if (q > p)
            return;
          const P entry = load_row(entries, symmetric(p, q) * stride);
          y[p]          = hn::MulAdd(entry, g[q], y[p]);
          if (q < p)
            y[q] = hn::MulAdd(entry, g[p], y[q]);
        });
      });
    }
  };

  /** Hooke::stress() and Hooke::test() for Operand::curls. */
  template <typename Number>
  struct Curl
  {
    using P                                  = Pack<Number>;
    static constexpr unsigned int n_stresses = 3;

    static HWY_INLINE void
    stress(const Number *factors, const Number *moduli, const P *g, P *curl)
    {
      repeat<3>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
        const unsigned int a = (i + 1) % 3, c = (i + 2) % 3;
        P                  total = broadcast<Number>(0);
        repeat<3>([&](const unsigned int r) DOGIP_INLINE_LAMBDA {
          total = hn::NegMulAdd(load_row(factors, r * 3 + c), g[a * 3 + r],
                                hn::MulAdd(load_row(factors, r * 3 + a), g[c * 3 + r], total));
        });
        curl[i] = load_row(moduli, 1) * total;
      });
    }

    static HWY_INLINE void
    test(const Number *factors, const P *curl, P *y)
    {
      repeat<9>([&](const unsigned int p) DOGIP_INLINE_LAMBDA {
        const unsigned int r = p % 3, i = (p / 3 + 1) % 3, a = (p / 3 + 2) % 3;
        y[p] =
          hn::MulSub(load_row(factors, r * 3 + a), curl[i], load_row(factors, r * 3 + i) * curl[a]);
      });
    }
  };
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

#if defined(dogip_internal_kernels_unit_moments_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_unit_moments_inl_h
#    undef dogip_internal_kernels_unit_moments_inl_h
#  else
#    define dogip_internal_kernels_unit_moments_inl_h
#  endif

#  include "kernels/patterns.h"
#  include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /**
   * The product f_γ ← Σ_δ μ_{γ+δ} f_δ with the moments μ_α = α!/(|α| + dim)! of the coefficient 1.
   * Vandermonde's identity (γ+δ)! = γ!δ! Σ_κ (γ choose κ)(δ choose κ) turns the dense matrix into
   * one sweep down the degrees and one up. All factors are positive, so no accuracy is lost.
   */
  template <unsigned int dim, unsigned int degree, typename Number, bool unroll>
  class UnitMoments
  {
  public:
    static HWY_INLINE void
    multiply(Pack<Number> *f)
    {
      sweep<degree>(f);
      repeat<n_monomials(dim, degree), unroll>([&](const unsigned int i) DOGIP_INLINE_LAMBDA {
        f[i] = broadcast<Number>(unit_moment_scales<dim, degree>[i]) * f[i];
      });
    }

  private:
    template <unsigned int level>
    static HWY_INLINE void
    sweep([[maybe_unused]] Pack<Number> *f)
    {
      if constexpr (level > 0)
        {
          constexpr unsigned int n_lower = n_monomials(dim, level - 1);
          Pack<Number>           lower[n_lower];
          repeat<n_lower, unroll>([&](const unsigned int kappa) DOGIP_INLINE_LAMBDA {
            const auto &up      = raise_table<dim, level - 1>[kappa];
            const auto &factors = descent_table<dim, level - 1, degree>[kappa];
            lower[kappa]        = broadcast<Number>(factors[0]) * f[up[0]];
            repeat<dim>([&](const unsigned int v) DOGIP_INLINE_LAMBDA {
              lower[kappa] =
                hn::MulAdd(broadcast<Number>(factors[v + 1]), f[up[v + 1]], lower[kappa]);
            });
          });
          sweep<level - 1>(lower);
          repeat<n_lower, unroll>([&](const unsigned int kappa) DOGIP_INLINE_LAMBDA {
            repeat<dim + 1>([&](const unsigned int v) DOGIP_INLINE_LAMBDA {
              Pack<Number> &upper = f[raise_table<dim, level - 1>[kappa][v]];
              upper               = upper + lower[kappa];
            });
          });
        }
    }
  };
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

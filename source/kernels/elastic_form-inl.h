#if defined(dogip_internal_kernels_elastic_form_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef dogip_internal_kernels_elastic_form_inl_h
#    undef dogip_internal_kernels_elastic_form_inl_h
#  else
#    define dogip_internal_kernels_elastic_form_inl_h
#  endif

#  include "kernels/hooke-inl.h"
#  include "kernels/moment_form-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  /**
   * Elasticity in the moment form. Each component takes the scalar steps to its gradient and back.
   * An isotropic material needs the moments on the independent stresses only.
   */
  template <unsigned int dim, unsigned int degree, typename Number>
  class ElasticForm
  {
  public:
    /** The kernels of any operand. The scalar ones are those of MomentForm. */
    static OperandKernels<Number>
    kernels(const Operand operand)
    {
      constexpr WeightKind constant = WeightKind::constant, scaled = WeightKind::scaled,
                           general = WeightKind::general;
      switch (operand)
        {
          case Operand::values:
            return {nullptr, Scalar::template values<constant>, nullptr,
                    Scalar::template values<general>};
          case Operand::gradients:
            return {nullptr, Scalar::template gradients<constant>,
                    Scalar::template gradients<scaled>, Scalar::template gradients<general>};
          case Operand::strains:
            return {nullptr, apply<isotropic<Law, constant>>, apply<isotropic<Law, scaled>>,
                    nullptr};
          case Operand::bent_strains:
            return {nullptr, apply<isotropic<Law, constant, Operand::bent_strains>>, nullptr,
                    nullptr};
          case Operand::displacement_gradients:
            return {nullptr, apply<anisotropic_constant>, nullptr, apply<anisotropic_general>};
          case Operand::curls:
            if constexpr (dim == 3)
              return {nullptr, apply<isotropic<Curl<Number>, constant>>,
                      apply<isotropic<Curl<Number>, scaled>>, nullptr};
        }
      return {};
    }

  private:
    using Scalar                         = MomentForm<dim, degree, Number>;
    using Law                            = Hooke<dim, Number>;
    using P                              = Pack<Number>;
    static constexpr unsigned int n_dofs = Scalar::n_dofs, n_gradients = Scalar::n_gradients,
                                  n_parts = Law::n_parts;
    /** The monomial coefficients of one derivative or stress. */
    using Polynomial = P[n_gradients];

    // The steps that all kinds share are functions, which keeps the code in the instruction cache.

    static HWY_NOINLINE void
    to_gradient(const Number *matrix, const Number *in, Polynomial *gradient)
    {
      Scalar::template read_gradient<WeightKind::general>(matrix, nullptr, in, gradient);
    }

    static HWY_NOINLINE void
    from_gradient(const Number *matrix, const Polynomial *flux, Number *out, const bool add)
    {
      P c[n_dofs];
      repeat<n_dofs>([&](const unsigned int i)
                       DOGIP_INLINE_LAMBDA { c[i] = broadcast<Number>(0); });
      Scalar::test_gradients(flux, c);
      Scalar::write_result(matrix, c, out, add);
    }

    static HWY_NOINLINE void
    apply_unit_moments(Polynomial *polynomials, const unsigned int n)
    {
      for (unsigned int i = 0; i < n; ++i)
        UnitMoments<dim, degree - 1, Number, (Scalar::register_size >= 16)>::multiply(
          polynomials[i]);
    }

    /** Call step(monomial, in, out) with the coefficients of each monomial in turn. */
    template <unsigned int n_in, unsigned int n_out, typename Step>
    static HWY_INLINE void
    for_each_monomial(const Polynomial *from, Polynomial *to, const Step &step)
    {
      repeat<n_gradients, false>([&](const unsigned int b) DOGIP_INLINE_LAMBDA {
        P in[n_in], out[n_out];
        repeat<n_in>([&](const unsigned int i) DOGIP_INLINE_LAMBDA { in[i] = from[i][b]; });
        repeat<n_out>([&](const unsigned int i)
                        DOGIP_INLINE_LAMBDA { out[i] = broadcast<Number>(0); });
        step(b, in, out);
        repeat<n_out>([&](const unsigned int i) DOGIP_INLINE_LAMBDA { to[i][b] = out[i]; });
        forget_contents<Scalar::is_tight>(to);
      });
    }

    /** y_γ = Σ_δ μ_{γ+δ} h_δ, where add(moments, h_δ, y_γ) does one product. */
    template <unsigned int n, unsigned int n_rows, typename Product>
    static HWY_INLINE void
    integrate(const Number     *moments,
              const Number     *upcoming,
              const Polynomial *h,
              Polynomial       *y,
              const Product    &add)
    {
      for_each_monomial<1, n>(
        h, y, [&](const unsigned int gamma, const P * /*in*/, P *sums) DOGIP_INLINE_LAMBDA {
          repeat<n_gradients, false>([&](const unsigned int delta) DOGIP_INLINE_LAMBDA {
            fetch_weights<n_rows, n_gradients * n_gradients>(upcoming, gamma * n_gradients + delta);
            P own[n];
            repeat<n>([&](const unsigned int i) DOGIP_INLINE_LAMBDA { own[i] = h[i][delta]; });
            add(moments + sum_table<dim, degree - 1>[gamma][delta], own, sums);
          });
        });
    }

    template <typename Rule, WeightKind kind, Operand operand = Operand::strains>
    static HWY_INLINE void
    isotropic(const Number *weights, const Number *upcoming, Polynomial *g)
    {
      static constexpr WeightShape shape = {operand, dim, degree};
      // The distance between the inverse Jacobians of two monomials.
      constexpr std::size_t  stride = operand == Operand::bent_strains ? n_parts * batch_size : 0;
      constexpr unsigned int n      = Rule::n_stresses;
      Polynomial             stresses[n], integrals[kind == WeightKind::scaled ? n : 1];
      for_each_monomial<n_parts, n>(
        g, stresses, [&](const unsigned int b, const P *in, P *out) DOGIP_INLINE_LAMBDA {
          if constexpr (kind == WeightKind::constant)
            fetch_weights<shape.n_entries, n_gradients>(upcoming, b);
          Rule::stress(weights + b * stride, weights + shape.n_unscaled * batch_size, in, out);
        });
      if constexpr (kind == WeightKind::constant)
        apply_unit_moments(stresses, n);
      else
        integrate<n, shape.n_rows(kind)>(
          weights + shape.n_entries * batch_size, upcoming, stresses, integrals,
          [](const Number *row, const P *h, P *y) DOGIP_INLINE_LAMBDA {
            repeat<n>([&](const unsigned int i)
                        DOGIP_INLINE_LAMBDA { y[i] = hn::MulAdd(load_row(row, 0), h[i], y[i]); });
          });
      for_each_monomial<n, n_parts>(
        kind == WeightKind::constant ? stresses : integrals, g,
        [&](const unsigned int b, const P *in, P *out)
          DOGIP_INLINE_LAMBDA { Rule::test(weights + b * stride, in, out); });
    }

    static HWY_INLINE void
    anisotropic_constant(const Number *weights, const Number *upcoming, Polynomial *g)
    {
      for_each_monomial<n_parts, n_parts>(
        g, g, [&](const unsigned int b, const P *in, P *out) DOGIP_INLINE_LAMBDA {
          fetch_weights<n_symmetric(n_parts), n_gradients>(upcoming, b);
          Law::add_general(weights, 1, in, out);
        });
      apply_unit_moments(g, n_parts);
    }

    static HWY_INLINE void
    anisotropic_general(const Number *weights, const Number *upcoming, Polynomial *g)
    {
      static constexpr WeightShape shape = {Operand::displacement_gradients, dim, degree};
      Polynomial                   h[n_parts];
      std::memcpy(static_cast<void *>(h), g, sizeof(h));
      integrate<n_parts, shape.n_rows(WeightKind::general)>(
        weights, upcoming, h, g, [](const Number *row, const P *in, P *y) DOGIP_INLINE_LAMBDA {
          Law::add_general(row, shape.set_size, in, y);
        });
    }

    /** weigh() turns the gradients into their integrals against the monomials. */
    template <void (*weigh)(const Number *, const Number *, Polynomial *)>
    static void
    apply(const ReferenceTables<Number> &tables,
          const Number                  *weights,
          const Number                  *upcoming,
          const Number                  *in,
          Number                        *out,
          const bool                     add)
    {
      Polynomial g[n_parts];
      for (std::size_t c = 0; c < dim; ++c)
        to_gradient(tables.to_monomials.data(), in + c * n_dofs * batch_size, g + c * dim);
      weigh(weights, upcoming, g);
      for (std::size_t c = 0; c < dim; ++c)
        from_gradient(tables.to_monomials.data(), g + c * dim, out + c * n_dofs * batch_size, add);
    }
  };

} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

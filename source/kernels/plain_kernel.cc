#include "kernels/plain_kernel.h"

#include "reference/monomials.h"

// The steps have the numbers that they have in doc/method.md, "The moment form".

namespace DoGIP::internal
{
  std::vector<double>
  apply_plain_kernel(const LagrangeBasis       &basis,
                     const WeightShape         &shape,
                     const WeightKind           kind,
                     const std::vector<double> &weights,
                     const std::vector<double> &u)
  {
    const unsigned int dim = basis.dim, n = basis.size();

    // The operand is a list of polynomials: u itself, or the derivatives of each component along
    // the reference axes. These are the exponents of their monomials.
    const std::vector<MultiIndex> exponents = multi_indices(dim, shape.degree / 2);

    // The moment μ_{γ+δ} of the coefficient between the parts p and q, however this kind stores it.
    const auto moment = [&](const unsigned int p, const unsigned int q, const unsigned int gamma,
                            const unsigned int delta) -> double {
      const MultiIndex   alpha  = sum(exponents[gamma], exponents[delta]);
      const unsigned int a      = position(dim, alpha);
      const auto         factor = [&] {
        return shape.factor(
                  p, q, [&](const unsigned int i) { return weights[i]; }, gamma, delta);
      };
      if (kind == WeightKind::constant)
        return factor() * monomial_integral(dim, alpha);
      if (kind == WeightKind::scaled)
        return factor() * weights[shape.n_entries + a];
      return kind == WeightKind::general ? weights[symmetric(p, q) * shape.set_size + a] : 0;
    };

    // Each polynomial of the operand has a matrix that takes the monomial coefficients of u to its
    // own.
    const bool          has_gradients = shape.has_gradients;
    const unsigned int  n_parts = has_gradients ? shape.n_coupled * dim : 1, m = exponents.size();
    std::vector<Matrix> derivatives;
    for (unsigned int r = 0; r < dim && has_gradients; ++r)
      derivatives.push_back(monomial_derivative(dim, basis.degree, r));
    const auto operand = [&](const unsigned int r, const unsigned int beta,
                             const unsigned int alpha) -> double {
      return has_gradients ? derivatives[r % dim](beta, alpha) : beta == alpha ? 1 : 0;
    };

    // 1. The monomial coefficients, c = C u.
    std::vector<double> c(u.size(), 0.);
    for (unsigned int alpha = 0; alpha < c.size(); ++alpha)
      for (unsigned int i = 0; i < n; ++i)
        c[alpha] += basis.to_monomials(alpha % n, i) * u[alpha / n * n + i];

    // 2. The coefficients g_{r,β} of the operand.
    std::vector<std::vector<double>> g(n_parts, std::vector<double>(m, 0.)), y = g;
    for (unsigned int r = 0; r < n_parts; ++r)
      for (unsigned int beta = 0; beta < m; ++beta)
        for (unsigned int alpha = 0; alpha < n; ++alpha)
          g[r][beta] += operand(r, beta, alpha) * c[r / dim * n + alpha];

    // 3 and 4. Weigh and integrate: y_{r,γ} = Σ_s Σ_δ μ^{rs}_{γ+δ} g_{s,δ}.
    for (unsigned int r = 0; r < n_parts; ++r)
      for (unsigned int gamma = 0; gamma < m; ++gamma)
        for (unsigned int s = 0; s < n_parts; ++s)
          for (unsigned int delta = 0; delta < m; ++delta)
            y[r][gamma] += moment(r, s, gamma, delta) * g[s][delta];

    // 5. The transposes of the steps 2 and 1.
    std::vector<double> tested(u.size(), 0.), result(u.size(), 0.);
    for (unsigned int r = 0; r < n_parts; ++r)
      for (unsigned int gamma = 0; gamma < m; ++gamma)
        for (unsigned int alpha = 0; alpha < n; ++alpha)
          tested[r / dim * n + alpha] += operand(r, gamma, alpha) * y[r][gamma];
    for (unsigned int alpha = 0; alpha < tested.size(); ++alpha)
      for (unsigned int i = 0; i < n; ++i)
        result[alpha / n * n + i] += basis.to_monomials(alpha % n, i) * tested[alpha];
    return result;
  }
} // namespace DoGIP::internal

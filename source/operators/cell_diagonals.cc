#include "operators/cell_diagonals.h"
#include "base/cache.h"
#include "kernels/moment_kernels.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  namespace
  {
    /** What the weights of one summand contribute to the diagonal. The rows c n + i belong to the
     * entry c of the coefficient and the node i of n. */
    struct DiagonalTable
    {
      DiagonalTable(const LagrangeBasis &basis, const WeightShape &shape)
        : n_rows(padded(basis.size()))
        , columns(std::size_t(shape.n_entries) * n_rows * shape.set_size)
        , of_one(std::size_t(shape.n_entries) * n_rows)
      {
        // The monomial coefficients of the shape functions, or of each of their derivatives.
        std::vector<Matrix> parts;
        for (unsigned int r = 0; r < basis.dim && shape.has_gradients; ++r)
          parts.push_back(monomial_derivative(basis.dim, basis.degree, r) * basis.to_monomials);
        if (parts.empty())
          parts.push_back(basis.to_monomials);

        const std::vector<MultiIndex> exponents = multi_indices(basis.dim, shape.degree / 2);
        const std::vector<double>    &units     = unit_moments(basis.dim, shape.degree);
        Matrix                        table(of_one.size(), shape.set_size);
        for (unsigned int g = 0; g < exponents.size(); ++g)
          for (unsigned int d = 0; d < exponents.size(); ++d)
            {
              const unsigned int a = position(basis.dim, sum(exponents[g], exponents[d]));
              for (unsigned int r = 0; r < parts.size(); ++r)
                for (unsigned int s = 0; s < parts.size(); ++s)
                  for (unsigned int i = 0; i < basis.size(); ++i)
                    table(symmetric(r, s) * n_rows + i, a) += parts[r](g, i) * parts[s](d, i);
            }
        for (std::size_t row = 0; row < table.m(); ++row)
          {
            long double total = 0;
            for (std::size_t a = 0; a < shape.set_size; ++a)
              total +=
                units[a] * (columns[(row / n_rows * shape.set_size + a) * n_rows + row % n_rows] =
                              table(row, a));
            of_one[row] = total;
          }
      }

      unsigned int n_rows;
      /** For each entry of the coefficient, the matrix that takes its moments to the diagonal. */
      std::vector<double> columns;
      /** Those matrices times the moments of the coefficient 1. */
      std::vector<double> of_one;
    };
  } // namespace

  template <typename Number>
  void
  diagonals_from_moments(const Weights<Number> &weights,
                         const unsigned int     batch,
                         const unsigned int     n_coupled,
                         LargeArray<Number>    &diagonals)
  {
    static Cache<std::pair<const LagrangeBasis *, Operand>, DiagonalTable> cache;
    const LagrangeBasis                                                   &basis = *weights.basis;
    const std::size_t size = std::size_t(basis.size()) * batch_size;
    diagonals.assign(n_coupled * size, 0);
    std::array<double, std::size_t(padded(n_monomials(3, max_degree(3)))) * batch_size> part;
    std::vector<double>                                                                 set;
    for (unsigned int t = 0; t < weights.n_summands(); ++t)
      if (const auto view = weights.view(batch, t); view.kind != WeightKind::none)
        {
          const WeightShape scalar(view.shape.has_gradients ? Operand::gradients : Operand::values,
                                   basis.dim, basis.degree);
          const DiagonalTable &table =
            cache.get({&basis, scalar.operand}, [&] { return DiagonalTable(basis, scalar); });
          for (unsigned int r = 0, e = 0; e < scalar.n_entries; ++r)
            for (unsigned int s = 0; s <= r; ++s, ++e)
              for (unsigned int c = 0; c < n_coupled; ++c)
                {
                  const auto entry = view.own_entry(c, r, s);
                  for (std::size_t i = 0; i < basis.size() && entry.set == nullptr && c == 0; ++i)
                    std::fill_n(&part[i * batch_size], batch_size,
                                table.of_one[std::size_t(e) * table.n_rows + i]);
                  if (entry.set != nullptr && (c == 0 || view.kind == WeightKind::general))
                    {
                      set.assign(entry.set, entry.set + std::size_t(scalar.set_size) * batch_size);
                      multiply_batch(
                        &table.columns[std::size_t(e) * scalar.set_size * table.n_rows],
                        table.n_rows, scalar.set_size, set.data(), part.data());
                    }
                  for (std::size_t i = 0; i < size; i += batch_size)
                    for (std::size_t lane = 0; lane < batch_size; ++lane)
                      diagonals[c * size + i + lane] += entry.factors[lane] * part[i + lane];
                }
        }
  }

  template decltype(diagonals_from_moments<double>) diagonals_from_moments<double>;
  template decltype(diagonals_from_moments<float>)  diagonals_from_moments<float>;
} // namespace DoGIP::internal

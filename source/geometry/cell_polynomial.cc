#include "geometry/cell_polynomial.h"

#include "reference/monomial_value.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  CellPolynomial::CellPolynomial(const LagrangeBasis &basis)
    : dim(basis.dim)
    , exponents(multi_indices(dim, basis.degree))
    , lower_exponents(multi_indices(dim, basis.degree - 1))
    , to_monomials(&basis.to_monomials(0, 0),
                   &basis.to_monomials(0, 0) + exponents.size() * exponents.size())
    , coefficients(exponents.size())
    , slopes(lower_exponents.size())
  {
    for (const MultiIndex &alpha : exponents)
      multinomials.push_back(multinomial(alpha));
    for (const MultiIndex &beta : lower_exponents)
      {
        MultiIndex &places = raised_places.emplace_back();
        for (unsigned int v = 0; v <= dim; ++v)
          places[v] = position(dim, raised(beta, v));
      }
  }

  void
  CellPolynomial::assign(const std::vector<Position> &at_nodes)
  {
    const std::size_t n = exponents.size();
    offset              = at_nodes[0];
    for (std::size_t a = 0; a < n; ++a)
      {
        Position total{};
        // A monomial depends only on the nodes in the closure of its entity.
        for (std::size_t node = 1; node < n; ++node)
          if (const double factor = to_monomials[a * n + node]; factor != 0)
            total = shifted(total, difference(at_nodes[node], offset), factor);
        coefficients[a] = total;
      }
    for (std::size_t b = 0; b < slopes.size(); ++b)
      {
        const MultiIndex &beta = lower_exponents[b], &up = raised_places[b];
        const Position    common = shifted({}, coefficients[up[0]], -(beta[0] + 1.));
        for (unsigned int r = 0; r < dim; ++r)
          slopes[b][r] = shifted(common, coefficients[up[r + 1]], beta[r + 1] + 1);
      }
  }

  Position
  CellPolynomial::value(const Barycentric &point) const
  {
    Position total{};
    for (unsigned int a = 0; a < exponents.size(); ++a)
      total = shifted(total, coefficients[a], monomial(exponents[a], point));
    return shifted(offset, total);
  }

  std::array<Position, 3>
  CellPolynomial::derivatives(const Barycentric &point) const
  {
    std::array<Position, 3> sums{};
    for (std::size_t b = 0; b < slopes.size(); ++b)
      // At the nodes on the boundary of a cell, most monomials vanish.
      if (const double factor = monomial(lower_exponents[b], point); factor != 0)
        sums = {shifted(sums[0], slopes[b][0], factor), shifted(sums[1], slopes[b][1], factor),
                shifted(sums[2], slopes[b][2], factor)};
    return sums;
  }

  Interval
  CellPolynomial::bounds() const
  {
    Interval range;
    for (unsigned int a = 0; a < exponents.size(); ++a)
      range.include(offset[0] + coefficients[a][0] / multinomials[a]);
    return range;
  }
} // namespace DoGIP::internal

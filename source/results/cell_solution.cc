#include "results/cell_solution.h"

#include "reference/monomial_value.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{

  CellSolution::CellSolution(const OperatorState<double>     &state,
                             const DistributedVector<double> &solution)
    : state(state)
    , basis(*state.layout().basis)
    , entries(entries_of(state, solution))
    , halo(state.layout())
    , exponents(multi_indices(basis.dim, basis.degree))
    , lower_exponents(multi_indices(basis.dim, basis.degree - 1))
    , to_monomials(&basis.to_monomials(0, 0),
                   &basis.to_monomials(0, 0) + exponents.size() * exponents.size())
  {
    halo.read(entries, Slots::plain);
    for (const MultiIndex &alpha : exponents)
      multinomials.push_back(multinomial(alpha));
  }

  void
  CellSolution::reinit(const unsigned int position)
  {
    state.discretization->cells->get(position, cell);
    coefficients.assign(basis.size(), {});
    for (std::size_t node = 0; node < basis.size(); ++node)
      {
        Position own{};
        for (unsigned int c = 0; c < state.layout().n_components; ++c)
          own[c] = halo.at(entries, state.layout().index(position, node, c));
        offset = node == 0 ? own : offset;
        for (std::size_t a = 0; a < basis.size(); ++a)
          coefficients[a] = shifted(coefficients[a], difference(own, offset),
                                    to_monomials[a * basis.size() + node]);
      }
  }

  Position
  CellSolution::value(const Barycentric &point) const
  {
    Position total{};
    for (unsigned int a = 0; a < exponents.size(); ++a)
      total = shifted(total, coefficients[a], monomial(exponents[a], point));
    return shifted(offset, total);
  }

  Gradient
  CellSolution::gradient(const Barycentric &point) const
  {
    std::array<Position, 4> partials{};
    for (const MultiIndex &beta : lower_exponents)
      {
        const double factor = monomial(beta, point);
        for (unsigned int v = 0; v <= basis.dim; ++v)
          partials[v] = shifted(partials[v], coefficients[position(basis.dim, raised(beta, v))],
                                (beta[v] + 1) * factor);
      }
    const std::array<Position, 3> inverse = cell.unchecked_jacobian(point).inverse();
    Gradient                      result{};
    for (unsigned int c = 0; c < 3; ++c)
      for (unsigned int r = 0; r < basis.dim; ++r)
        result[c] = shifted(result[c], inverse[r], partials[r + 1][c] - partials[0][c]);
    return result;
  }

  double
  CellSolution::energy_density(const Barycentric &point) const
  {
    const Components own    = flux(point);
    const Gradient   slopes = gradient(point);
    if (state.layout().n_components == 1)
      return -dot({own[0], own[1], own[2]}, slopes[0]);
    double total = 0;
    for (unsigned int p = 0; p < 9; ++p)
      total += own[voigt_index(p / 3, p % 3)] * slopes[p / 3][p % 3];
    return total;
  }

  void
  CellSolution::set_to_basis_function(const unsigned int node, const unsigned int component)
  {
    offset = {};
    coefficients.assign(basis.size(), {});
    for (std::size_t a = 0; a < basis.size(); ++a)
      coefficients[a][component] = to_monomials[a * basis.size() + node];
  }

  Interval
  CellSolution::range_at_nodes(const unsigned int position)
  {
    Interval range;
    for (unsigned int node = 0; node < basis.size(); ++node)
      range.include(halo.at(entries, state.layout().index(position, node)));
    return range;
  }

  Interval
  CellSolution::bounds() const
  {
    Interval range;
    for (unsigned int a = 0; a < exponents.size(); ++a)
      range.include(offset[0] + coefficients[a][0] / multinomials[a]);
    return range;
  }

  Components
  CellSolution::flux(const Barycentric &point, const Barycentric &material_point) const
  {
    const Position place  = cell.inner_position(material_point);
    const Gradient slopes = gradient(point);
    Components     total{};
    for (const auto &term : state.terms.in_cells)
      {
        const Components own = term->flux(cell, place, slopes);
        std::transform(own.begin(), own.end(), total.begin(), total.begin(), std::plus<>());
      }
    return total;
  }
} // namespace DoGIP::internal

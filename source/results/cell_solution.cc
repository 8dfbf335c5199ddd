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
    for (const MultiIndex &beta : lower_exponents)
      {
        MultiIndex &places = raised_places.emplace_back();
        for (unsigned int v = 0; v <= basis.dim; ++v)
          places[v] = position(basis.dim, raised(beta, v));
      }
    slopes.resize(lower_exponents.size());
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
        // A monomial depends only on the nodes in the closure of its entity.
        for (std::size_t a = 0; a < basis.size(); ++a)
          if (const double factor = to_monomials[a * basis.size() + node]; factor != 0)
            coefficients[a] = shifted(coefficients[a], difference(own, offset), factor);
      }
    straight_inverse = cell.affine_jacobian().inverse();
    differentiate();
  }

  void
  CellSolution::differentiate()
  {
    for (std::size_t b = 0; b < slopes.size(); ++b)
      {
        const MultiIndex &beta = lower_exponents[b], &up = raised_places[b];
        const Position    common = shifted({}, coefficients[up[0]], -(beta[0] + 1.));
        for (unsigned int r = 0; r < basis.dim; ++r)
          slopes[b][r] = shifted(common, coefficients[up[r + 1]], beta[r + 1] + 1);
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
    std::array<Position, 3> along_axes{};
    for (std::size_t b = 0; b < slopes.size(); ++b)
      // At the nodes on the boundary of a cell, most monomials vanish.
      if (const double factor = monomial(lower_exponents[b], point); factor != 0)
        along_axes = {shifted(along_axes[0], slopes[b][0], factor),
                      shifted(along_axes[1], slopes[b][1], factor),
                      shifted(along_axes[2], slopes[b][2], factor)};
    const std::array<Position, 3> inverse =
      cell.is_curved() ? cell.unchecked_jacobian(point).inverse() : straight_inverse;
    const auto of_component = [&](const unsigned int c) {
      return shifted(
        shifted(shifted({}, inverse[0], along_axes[0][c]), inverse[1], along_axes[1][c]),
        inverse[2], along_axes[2][c]);
    };
    return {of_component(0), of_component(1), of_component(2)};
  }

  double
  CellSolution::energy_density(const Barycentric &point) const
  {
    const Components own = flux(point);
    const Gradient   du  = gradient(point);
    if (state.layout().n_components == 1)
      return -dot({own[0], own[1], own[2]}, du[0]);
    double total = 0;
    for (unsigned int p = 0; p < 9; ++p)
      total += own[voigt_index(p / 3, p % 3)] * du[p / 3][p % 3];
    return total;
  }

  void
  CellSolution::set_to_basis_function(const unsigned int node, const unsigned int component)
  {
    offset = {};
    coefficients.assign(basis.size(), {});
    for (std::size_t a = 0; a < basis.size(); ++a)
      coefficients[a][component] = to_monomials[a * basis.size() + node];
    differentiate();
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
    const Position place = cell.inner_position(material_point);
    const Gradient du    = gradient(point);
    Components     total{};
    for (const auto &term : state.terms.in_cells)
      {
        const Components own = term->flux(cell, place, du);
        std::transform(own.begin(), own.end(), total.begin(), total.begin(), std::plus<>());
      }
    return total;
  }
} // namespace DoGIP::internal

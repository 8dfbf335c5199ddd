#include "results/cell_solution.h"

namespace DoGIP::internal
{

  CellSolution::CellSolution(const OperatorState<double>     &state,
                             const DistributedVector<double> &solution,
                             const Kind                       kind)
    : state(state)
    , thermal_strain(kind == Kind::solution ? state.terms.thermal_strain : nullptr)
    , basis(*state.layout().basis)
    , entries(entries_of(state, solution))
    , halo(state.layout())
    , at_nodes(basis.size())
    , polynomial(basis)
  {
    halo.read(entries, Slots::plain);
  }

  void
  CellSolution::reinit(const unsigned int position)
  {
    state.discretization->cells->get(position, cell);
    for (std::size_t node = 0; node < basis.size(); ++node)
      for (unsigned int c = 0; c < state.layout().n_components; ++c)
        at_nodes[node][c] = halo.at(entries, state.layout().index(position, node, c));
    polynomial.assign(at_nodes);
    straight_inverse = cell.affine_jacobian().inverse();
  }

  Gradient
  CellSolution::gradient(const Barycentric &point) const
  {
    return push_forward(polynomial.derivatives(point), cell.is_curved() ?
                                                         cell.unchecked_jacobian(point).inverse() :
                                                         straight_inverse);
  }

  Gradient
  CellSolution::elastic_part(Gradient gradient, const Position &place) const
  {
    const double strain = thermal_strain ? thermal_strain->value(cell, place).components[0] : 0;
    for (unsigned int i = 0; i < gradient.size(); ++i)
      gradient[i][i] -= strain;
    return gradient;
  }

  double
  CellSolution::energy_density(const Barycentric &point) const
  {
    const Components own = flux(point);
    const Gradient   du  = elastic_part(gradient(point), cell.inner_position(point));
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
    std::fill(at_nodes.begin(), at_nodes.end(), Position{});
    at_nodes[node][component] = 1;
    polynomial.assign(at_nodes);
  }

  double
  CellSolution::at_node(const unsigned int position, const unsigned int node)
  {
    const DoFLayout &layout = state.layout();
    Position         components{};
    for (unsigned int c = 0; c < layout.n_components; ++c)
      components[c] = halo.at(entries, layout.index(position, node, c));
    return layout.n_components == 1 ? components[0] : norm(components);
  }

  Interval
  CellSolution::range_at_nodes(const unsigned int position)
  {
    Interval range;
    for (unsigned int node = 0; node < basis.size(); ++node)
      range.include(at_node(position, node));
    return range;
  }

  Components
  CellSolution::flux_of(const Gradient &gradient, const Barycentric &point) const
  {
    const Position place = cell.inner_position(point);
    return state.terms.flux(cell, place, elastic_part(gradient, place));
  }
} // namespace DoGIP::internal

#include "operators/sampled_solution.h"

#include "base/collective.h"
#include "dofs/halo.h"
#include "geometry/inverse_map.h"
#include "kernels/moment_kernels.h"

namespace DoGIP::internal
{
  SampledSolution::SampledSolution(std::shared_ptr<const Discretization> source,
                                   const double                         *entries,
                                   const bool                            wants_gradient)
    : discretization(std::move(source))
    , layout(*discretization->layout)
    , wants_gradient(wants_gradient)
    , at_nodes(layout.basis->size())
    , polynomial(*layout.basis)
    , nodal(layout.basis->size())
  {
    Halo<double> halo(layout);
    halo.read(entries, Slots::plain);
    collectively(layout.communicator(), [&] {
      values.reserve(layout.n_indices());
      values.assign(entries, entries + layout.n_owned);
      values.insert(values.end(), halo.data(), halo.data() + (layout.n_indices() - layout.n_owned));
      if (!std::all_of(values.begin(), values.end(),
                       [](const double value) { return std::isfinite(value); }))
        fail("A coefficient cannot depend on this vector, since it has entries that are not finite "
             "numbers.");
      positions = discretization->positions_of_active_cells();
    });
  }

  void
  SampledSolution::reinit(const unsigned int active_index)
  {
    position = positions[active_index];
    // The list of cells also notices if the mesh has changed.
    if (position >= layout.n_cells || discretization->cells->active_index(position) != active_index)
      fail(
        "A coefficient of a finite element function is needed on a cell of another rank, where the "
        "function is not known. That happens on loaded faces inside a domain with holes.");
  }

  void
  SampledSolution::read_cell()
  {
    if (read_position == position)
      return;
    discretization->cells->get(position, geometry);
    for (unsigned int node = 0; node < at_nodes.size(); ++node)
      std::copy_n(&values[layout.index(position, node)], layout.n_components,
                  at_nodes[node].begin());
    polynomial.assign(at_nodes);
    read_position = position;
  }

  SampledSolution::Sample
  SampledSolution::evaluate(const Barycentric &point) const
  {
    return {polynomial.value(point), wants_gradient ?
                                       push_forward(polynomial.derivatives(point),
                                                    geometry.unchecked_jacobian(point).inverse()) :
                                       Gradient{}};
  }

  SampledSolution::Sample
  SampledSolution::at(const Position &point)
  {
    read_cell();
    const Barycentric straight = InverseMap(geometry.dim, geometry.vertices)(point);
    return evaluate(geometry.is_curved() ? refine_coordinates(geometry, straight, point) :
                                           straight);
  }

  SampledSolution::Sample
  SampledSolution::at(const Cell &cell, const Barycentric &point)
  {
    if (cell.dim < cell.space_dim)
      return at(cell.position(point));
    read_cell();
    Barycentric of_triangulation{}, own{};
    for (unsigned int v = 0; v <= cell.dim; ++v)
      of_triangulation[cell.vertex_order[v]] = point[v];
    for (unsigned int v = 0; v <= cell.dim; ++v)
      own[v] = of_triangulation[geometry.vertex_order[v]];
    return evaluate(own);
  }

  const std::vector<double> &
  SampledSolution::table_for(const std::vector<Barycentric> &rule)
  {
    std::vector<double> &table = tables[&rule];
    if (!table.empty())
      return table;
    const LagrangeBasis &basis  = *layout.basis;
    const Matrix         shapes = basis.values(rule), slopes = basis.gradients(rule);
    for (unsigned int node = 0; node < basis.size(); ++node)
      {
        for (unsigned int q = 0; q < rule.size(); ++q)
          table.push_back(shapes(q, node));
        for (unsigned int row = 0; row < slopes.m() && wants_gradient; ++row)
          table.push_back(slopes(row, node));
      }
    table.resize(table.size() + column_padding);
    return table;
  }

  const std::vector<SampledSolution::Sample> &
  SampledSolution::at(const Cell &cell, const std::vector<Barycentric> &rule)
  {
    const std::size_t n = rule.size(), dim = cell.dim, n_rows = wants_gradient ? n * (dim + 1) : n;
    samples.resize(n);
    if (cell.dim < cell.space_dim ||
        cell.vertex_order != discretization->cells->vertex_order(position))
      {
        std::transform(rule.begin(), rule.end(), samples.begin(),
                       [&](const Barycentric &point) { return at(cell, point); });
        return samples;
      }

    const std::vector<double>    &table = table_for(rule);
    const std::array<Position, 3> inverse =
      wants_gradient ? cell.affine_jacobian().inverse() : std::array<Position, 3>{};
    products.resize(padded(n_rows));
    for (unsigned int c = 0; c < layout.n_components; ++c)
      {
        // Without its level, a function that hardly varies keeps its digits.
        const double level = values[layout.index(position, 0, c)];
        for (unsigned int node = 0; node < nodal.size(); ++node)
          nodal[node] = values[layout.index(position, node, c)] - level;
        multiply_by_columns(table.data(), n_rows, nodal.size(), nodal.data(), products.data());
        for (std::size_t q = 0; q < n; ++q)
          samples[q].value[c] = level + products[q];
        for (std::size_t q = 0; q < n && wants_gradient; ++q)
          {
            Position gradient{};
            for (std::size_t r = 0; r < dim; ++r)
              gradient = shifted(gradient, inverse[r], products[n + q * dim + r]);
            samples[q].gradient[c] = gradient;
          }
      }
    return samples;
  }
} // namespace DoGIP::internal

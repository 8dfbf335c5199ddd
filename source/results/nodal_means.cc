#include "results/nodal_means.h"

#include "coefficients/material.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Two cells see a smooth stiffness from slightly different points. */
    bool
    is_same_side(const double first, const double second)
    {
      return std::abs(first - second) <= 1e-6 * std::max(first, second);
    }

    void
    add_values(const NodalMeans::Values &values, NodalMeans::Point &sum)
    {
      std::transform(values.begin(), values.end(), sum.values.begin(), sum.values.begin(),
                     std::plus<>());
      ++sum.n_cells;
    }

    /** A number that jumps where the stiffness does, even if only its axes or Poisson's ratio do.
     * It is the size of the flux for a gradient that lies along no axis or diagonal. */
    double
    stiffness_at(const Terms &terms, const Cell &cell, const Position &point)
    {
      constexpr Gradient oblique = {{{1, 0.61, 0.37}, {0.23, 0.79, 0.13}, {0.43, 0.29, 0.53}}};
      double             size    = 0;
      for (const double entry : terms.flux(cell, point, oblique))
        size += std::abs(entry);
      return size;
    }
  } // namespace

  NodalMeans::NodalMeans(const OperatorState<double>     &state,
                         const DistributedVector<double> &solution,
                         const std::vector<Barycentric>  &nodes,
                         const bool                       keeps_jumps,
                         const Sampler                   &sample,
                         const unsigned int               n_values)
    : layout(state.layout())
    , n_values(n_values)
  {
    CellSolution       function(state, solution);
    std::vector<Point> sums;
    collectively(layout.communicator(), [&] {
      // The points of a node form a linked list.
      std::vector<std::uint32_t> first(layout.n_local, no_point), next;
      const auto                 point_for = [&](const std::uint32_t dof, const double stiffness) {
        std::uint32_t point = first[dof];
        while (point != no_point && !is_same_side(points[point].stiffness, stiffness))
          point = next[point];
        if (point != no_point)
          return point;
        next.push_back(std::exchange(first[dof], points.size()));
        sums.push_back(points.emplace_back(Point{dof, stiffness}));
        return first[dof];
      };

      points_of_cells.assign(layout.n_cells * nodes.size(), no_point);
      MaterialProbe probe(state.holes.material, layout.basis->dim);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        if (state.holes.fill(c) != Fill::none)
          {
            function.reinit(c);
            const Cell                    &cell = function.cell;
            const std::vector<Barycentric> places =
              state.holes.is_sliver(c)          ? std::vector<Barycentric>() :
              state.holes.fill(c) == Fill::part ? probe.pull_into_material(cell, nodes) :
                                                  nodes;
            for (unsigned int node = 0; node < nodes.size(); ++node)
              {
                const std::uint32_t point = points_of_cells[c * nodes.size() + node] = point_for(
                  layout.dof(layout.index(c, node)),
                  keeps_jumps ? stiffness_at(state.terms, cell, cell.inner_position(nodes[node])) :
                                0);
                if (!places.empty())
                  add_values(sample(function, places[node]), sums[point]);
              }
          }
    });
    number_sides();
    take_means(sums);
    // The neighbour of a sliver can be a sliver too.
    constexpr unsigned int n_layers = 3;
    for (unsigned int layer = 0; layer < n_layers && !state.holes.empty(); ++layer)
      take_means(sums_of_neighbours());
  }

  void
  NodalMeans::number_sides()
  {
    std::vector<Point *> open;
    open.reserve(points.size());
    for (Point &point : points)
      open.push_back(&point);
    for (; dealii::Utilities::MPI::max(open.size(), layout.communicator()) > 0; ++n_sides)
      {
        DistributedVector<double> stiffest(layout.partitioner);
        for (Point *const point : open)
          {
            point->side = n_sides;
            stiffest.local_element(point->dof) =
              std::max(stiffest.local_element(point->dof), point->stiffness);
          }
        stiffest.compress(dealii::VectorOperation::max);
        stiffest.update_ghost_values();
        open.erase(std::remove_if(open.begin(), open.end(),
                                  [&](const Point *const point) {
                                    return is_same_side(
                                      point->stiffness,
                                      std::as_const(stiffest).local_element(point->dof));
                                  }),
                   open.end());
      }
  }

  void
  NodalMeans::take_means(const std::vector<Point> &sums)
  {
    std::vector<Point>        totals = sums;
    DistributedVector<double> shared(layout.partitioner);
    const auto                add_up = [&](const unsigned int side, const auto &entry_of) {
      shared = 0;
      for (std::size_t p = 0; p < points.size(); ++p)
        if (points[p].side == side)
          shared.local_element(points[p].dof) += entry_of(totals[p]);
      shared.compress(dealii::VectorOperation::add);
      shared.update_ghost_values();
      for (std::size_t p = 0; p < points.size(); ++p)
        if (points[p].side == side)
          entry_of(totals[p]) = std::as_const(shared).local_element(points[p].dof);
      shared.zero_out_ghost_values();
    };
    for (unsigned int side = 0; side < n_sides; ++side)
      {
        add_up(side, [](Point &point) -> double & { return point.n_cells; });
        for (unsigned int i = 0; i < n_values; ++i)
          add_up(side, [i](Point &point) -> double & { return point.values[i]; });
      }
    for (std::size_t p = 0; p < points.size(); ++p)
      if (points[p].n_cells == 0 && totals[p].n_cells > 0)
        {
          points[p].n_cells = totals[p].n_cells;
          for (unsigned int i = 0; i < n_values; ++i)
            points[p].values[i] = totals[p].values[i] / totals[p].n_cells;
        }
  }

  std::vector<NodalMeans::Point>
  NodalMeans::sums_of_neighbours() const
  {
    std::vector<Point> sums(points.size(), Point{});
    const std::size_t  n = layout.basis->size();
    for (auto first = points_of_cells.begin(); first != points_of_cells.end(); first += n)
      for (auto target = first; target != first + n && *first != no_point; ++target)
        for (auto other = first; other != first + n && points[*target].n_cells == 0; ++other)
          if (points[*other].n_cells > 0)
            add_values(points[*other].values, sums[*target]);
    return sums;
  }
} // namespace DoGIP::internal

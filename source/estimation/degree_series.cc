#include "estimation/degree_series.h"

#include "solvers/trilinos_turn.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The values of the polynomials of @p low at the nodes of @p high, whose vertex v is the
     * vertex places[v] of the former. */
    std::vector<double>
    interpolation_matrix(const LagrangeBasis &low,
                         const LagrangeBasis &high,
                         const VertexOrder   &places)
    {
      std::vector<Barycentric> points(high.size());
      for (unsigned int node = 0; node < high.size(); ++node)
        for (unsigned int v = 0; v <= high.dim; ++v)
          points[node][places[v]] = high.nodes[node][v];
      const Matrix values = low.values(points);
      return {&values(0, 0), &values(0, 0) + std::size_t(values.m()) * values.n()};
    }

    /** Collective. Replace functions of a lower degree by the same ones in the space of a higher
     * degree on the same mesh. */
    void
    raise_degree(const Discretization                   &from,
                 const Discretization                   &to,
                 std::vector<DistributedVector<double>> &functions)
    {
      const DoFLayout                           &low = *from.layout, &high = *to.layout;
      const std::vector<unsigned int>            positions = from.positions_of_active_cells();
      std::map<VertexOrder, std::vector<double>> matrices;
      std::vector<DistributedVector<double>>     raised(functions.size(),
                                                        DistributedVector<double>(high.partitioner));
      std::vector<Halo<double>>                  halos(functions.size(), Halo<double>(low));
      for (std::size_t f = 0; f < functions.size(); ++f)
        halos[f].read(functions[f].begin(), Slots::plain);

      std::vector<double> values(low.basis->size());
      for (unsigned int c = 0; c < high.n_cells; ++c)
        {
          // The two operators may have ordered the cells and their vertices differently.
          const unsigned int position  = positions[to.cells->active_index(c)];
          const VertexOrder  low_order = from.cells->vertex_order(position),
                            high_order = to.cells->vertex_order(c);
          VertexOrder places{};
          for (unsigned int v = 0; v < places.size(); ++v)
            places[v] =
              std::find(low_order.begin(), low_order.end(), high_order[v]) - low_order.begin();
          std::vector<double> &matrix = matrices[places];
          if (matrix.empty())
            matrix = interpolation_matrix(*low.basis, *high.basis, places);

          for (std::size_t f = 0; f < functions.size(); ++f)
            for (unsigned int component = 0; component < high.n_components; ++component)
              {
                // Taking the first value off keeps a constant exact.
                const double offset =
                  halos[f].at(functions[f].begin(), low.index(position, 0, component));
                for (unsigned int node = 0; node < values.size(); ++node)
                  values[node] =
                    halos[f].at(functions[f].begin(), low.index(position, node, component)) -
                    offset;
                for (unsigned int node = 0; node < high.basis->size(); ++node)
                  if (const std::uint32_t dof = high.dof(high.index(c, node, component));
                      dof < high.n_owned)
                    raised[f].local_element(dof) =
                      offset + std::inner_product(values.begin(), values.end(),
                                                  &matrix[node * values.size()], 0.);
              }
        }
      functions.swap(raised);
    }
  } // namespace

  DegreeSeries::Vector &
  DegreeSeries::raise_to(const Discretization &discretization)
  {
    if (solutions.empty())
      return solutions.emplace_back();
    raise_degree(*top().discretization, discretization, solutions);
    solutions.push_back(solutions.back());
    return solutions.back();
  }

  SolverReport
  DegreeSeries::solve(const std::shared_ptr<const OperatorState<double>> &state,
                      const Vector                                       &rhs,
                      const SolverOptions                                &options)
  {
    const TrilinosTurn turn(state->layout().communicator());
    if (solvers.size() == 2)
      solvers.erase(solvers.begin());
    solvers.push_back(std::make_unique<PlannedPreconditioner>(state, request_of(options)));
    if (solutions.back().size() == 0)
      solutions.back().reinit(state->layout().partitioner);
    // The change from the degree before is the estimate, so it must be resolved however small it
    // is.
    constexpr double least_reduction = 1e-2;
    return solve_system(*solvers.back(), solutions.back().begin(), rhs.begin(), options,
                        least_reduction);
  }

  std::pair<DegreeSeries::Vector, DegreeSeries::Vector>
  DegreeSeries::solve_dual(const DualLoad &load, SolverOptions options) const
  {
    // A dual solution only guides the refinement. So it needs few digits, and its load need not
    // balance.
    options.tolerance     = 1e-4;
    options.max_imbalance = 1;
    const TrilinosTurn  turn(top().layout().communicator());
    std::vector<Vector> duals;
    for (const auto &solver : solvers)
      {
        const OperatorState<double> &state = *solver->matrix.state;
        if (!duals.empty())
          raise_degree(*solvers.front()->matrix.state->discretization, *state.discretization,
                       duals);
        duals.push_back(duals.empty() ? Vector(state.layout().partitioner) : duals.back());
        std::vector<double> rhs(state.layout().n_owned, 0.);
        load(state, rhs.data());
        solve_system(*solver, duals.back().begin(), rhs.data(), options);
      }
    duals.front().sadd(-1, 1, duals.back());
    return {duals.back(), duals.front()};
  }
} // namespace DoGIP::internal

#include "estimation/degree_series.h"

#include "estimation/degree_transfer.h"
#include "solvers/trilinos_turn.h"

namespace DoGIP::internal
{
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
  DegreeSeries::solve(const std::shared_ptr<const OperatorState<double>> &matrix,
                      const Vector                                       &rhs,
                      const SolverOptions                                &options)
  {
    state = matrix;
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
        const OperatorState<double> &own = *solver->matrix.state;
        if (!duals.empty())
          raise_degree(*solvers.front()->matrix.state->discretization, *own.discretization, duals);
        duals.push_back(duals.empty() ? Vector(own.layout().partitioner) : duals.back());
        std::vector<double> rhs(own.layout().n_owned, 0.);
        load(own, rhs.data());
        solve_system(*solver, duals.back().begin(), rhs.data(), options);
      }
    duals.front().sadd(-1, 1, duals.back());
    return {duals.back(), duals.front()};
  }
} // namespace DoGIP::internal

#include "problems/steady_heat.h"

#include <iomanip>

#include "problems/messages.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The sentences for an iteration that has failed at a solution of this range. */
    std::string
    explain_failure(const FixedPointReport &report, const Interval &range)
    {
      if (report.runs_away)
        return concatenate(
          std::setprecision(3),
          "Thermal runaway: the heat grows faster with the temperature than the body can shed it, "
          "so there is no stable steady state. After ",
          report.n_iterations, " iterations u had reached ",
          range.highest > -range.lowest ? range.highest : range.lowest,
          ". Lower the load or cool better, or follow the rise in time (--end-time).");
      if (!report.obstacle.empty())
        return concatenate(std::setprecision(3),
                           "The nonlinear iteration cannot go on from u between ", range.lowest,
                           " and ", range.highest, ". ", report.obstacle);
      return concatenate(std::setprecision(3), "After ", report.n_iterations,
                         " nonlinear iterations u still changes by ", report.error,
                         " of its range. If a coefficient changes steeply with u, refine the mesh, "
                         "or approach the steady state in time (--end-time).");
    }
  } // namespace

  template <int dim>
  DistributedVector<double>
  find_steady_state(HeatSystem<dim>                 &system,
                    const DistributedVector<double> &guess,
                    const double                     tolerance)
  {
    using Vector                          = DistributedVector<double>;
    constexpr unsigned int max_iterations = 200;
    // More digits of a correction would not speed the iteration up.
    constexpr double linear_tolerance = 1e-4;
    // The mesh lets a solution undershoot by about this share of its range.
    constexpr double          undershoot   = 0.01;
    DiscreteHeatProblem<dim> &discrete     = system.discrete;
    const bool                is_nonlinear = system.data.dependence().on_u;
    SolverOptions             options      = discrete.options.solver_options;
    options.tolerance                      = is_nonlinear ? linear_tolerance : options.tolerance;
    options.keeps_preconditioner           = true;
    options.progress                       = {};

    DOGIP_REQUIRE(!is_nonlinear || system.data.sets_level(),
                  "The data depend on u, but no condition sets the level of u. "
                  "Give a face a temperature or a convection, or solve in time (--end-time).");

    std::optional<Solver<dim>> solver;
    unsigned int               n_iterations = 0;
    const FixedPointProblem    problem      = system.fixed_point_problem([&](const Vector &u) {
      send(discrete.options.on_message, MessageKind::progress, "Nonlinear iteration ",
                   ++n_iterations);
      system.linearize(0, u);
      Vector next = u, change(system.layout.partitioner);
      system.impose_values(next);
      Vector residual = system.inflow(next);
      if (!solver)
        solver.emplace(discrete.matrix, options);
      condense(system.layout, residual.begin());
      solver->solve(change, residual);
      next -= u;
      return next += change;
    });

    Vector           u      = guess;
    FixedPointReport report = find_fixed_point(problem, tolerance, max_iterations, u);
    if (const Interval range = system.range_of(guess);
        !report.has_converged && (range.length() > 0 || range.lowest != system.data.default_guess))
      {
        u      = system.data.default_guess;
        report = find_fixed_point(problem, tolerance, max_iterations, u);
      }
    AssertThrow(
      report.has_converged,
      ExcNoConvergence(n_iterations, report.error, explain_failure(report, system.range_of(u))));
    system.check_absolute_temperature(system.range_of(u), undershoot);
    system.linearize(0, u);
    system.publish({}, is_nonlinear ? n_iterations : 0);
    return u;
  }

  template <int dim>
  void
  linearize_at_solution(DiscreteHeatProblem<dim>  &discrete,
                        DistributedVector<double> &solution,
                        const double               tolerance)
  {
    const Dependence dependence = HeatSystem<dim>::data_of(discrete).dependence();
    DOGIP_REQUIRE(!dependence.on_time, "The data depend on t, but the problem is solved as a "
                                       "steady one. Give it an end time (--end-time).");
    if (!dependence.on_u)
      return;
    HeatSystem<dim> system(discrete);
    solution = find_steady_state(
      system, solution.size() > 0 ? solution : system.project(system.data.initial), tolerance);
    system.warn_if_celsius(system.range_of(solution).highest);
  }

  template decltype(find_steady_state<2>) find_steady_state<2>;
  template decltype(find_steady_state<3>) find_steady_state<3>;
  template void
  linearize_at_solution(DiscreteHeatProblem<2> &, DistributedVector<double> &, double);
  template void
  linearize_at_solution(DiscreteHeatProblem<3> &, DistributedVector<double> &, double);
} // namespace DoGIP::internal

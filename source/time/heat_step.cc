#include "time/heat_step.h"

#include "solvers/analysis/vector_operations.h"
#include "terms/reaction.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A linear solve gets a relative tolerance within these limits. */
    constexpr double loosest_linear_tolerance = 1e-2, finest_linear_tolerance = 1e-12;
  } // namespace

  template <int dim>
  HeatStepper<dim>::HeatStepper(HeatSystem<dim> &system,
                                const double     tolerance,
                                const bool       estimates_error)
    : system(system)
    , tolerance(tolerance)
    , estimates_error(estimates_error)
    , of_capacity({system.data.capacity})
    , is_nonlinear(of_capacity.on_u || system.data.dependence().on_u)
    , level(system.layout.partitioner)
    , level_product(level)
    , rate(level)
  {
    level = 1;
    distribute(system.layout, level.begin(), nullptr);
  }

  template <int dim>
  bool
  HeatStepper<dim>::update_mass(const double time, const Vector &u)
  {
    if (mass.m() > 0 && of_capacity.pieces.empty())
      return false;
    const OperatorState<double> &stiffness = *OperatorAccess::state(system.discrete.matrix);
    Terms                        terms;
    terms.add<ReactionTerm>(system.capacity_between(time, start_value, u), "heat capacity");
    OperatorAccess::set_state(
      mass, make_state<double>(stiffness.discretization, terms,
                               {stiffness.cell_operator.weights.form, stiffness.control}));
    return true;
  }

  template <int dim>
  typename HeatStepper<dim>::Vector
  HeatStepper<dim>::stored_heat(const Vector &u) const
  {
    Vector change = u, heat(system.layout.partitioner);
    change -= start_value;
    OperatorAccess::state(mass)->cell_operator.apply_plain(heat.begin(), change.begin(),
                                                           Slots::plain);
    return heat;
  }

  template <int dim>
  typename HeatStepper<dim>::Vector
  HeatStepper<dim>::solve(Vector load, const double linear_tolerance)
  {
    if (is_matrix_stale)
      {
        matrix.equ(1, system.discrete.matrix, 1 / (sdirk::diagonal * length), mass);
        matrix.vmult_plain(level_product, level);
        is_matrix_stale = false;
      }
    if (!solver)
      {
        SolverOptions options = system.discrete.options.solver_options;

        options.keeps_preconditioner = true;
        options.progress             = {};
        solver.emplace(matrix, options);
      }
    condense(system.layout, load.begin());
    Vector solution(system.layout.partitioner);
    solver->set_tolerance(
      std::clamp(linear_tolerance, finest_linear_tolerance, loosest_linear_tolerance));
    const unsigned int n_earlier = report.n_iterations;
    report                       = solver->solve(solution, load);
    report.n_iterations += n_earlier;
    // This shift makes the residual sum to zero, so that heat is conserved however early CG has
    // stopped.
    if (const double stiffness = level * level_product; stiffness > 0)
      solution.add((level * load - level_product * solution) / stiffness, level);
    return solution;
  }

  template <int dim>
  typename HeatStepper<dim>::Vector
  HeatStepper<dim>::correction(const double time, const Vector &u, const double linear_tolerance)
  {
    n_nonlinear_iterations += is_nonlinear ? 1 : 0;
    is_matrix_stale = system.linearize(time, u) || is_matrix_stale;
    is_matrix_stale = update_mass(time, u) || is_matrix_stale;
    Vector next     = u;
    system.impose_values(next);
    Vector residual = system.inflow(next);
    residual.add(-1 / (sdirk::diagonal * length), stored_heat(next), 1 / (sdirk::diagonal * length),
                 history);
    next -= u;
    return next += solve(std::move(residual), linear_tolerance);
  }

  template <int dim>
  typename HeatStepper<dim>::Vector
  HeatStepper<dim>::predict(const unsigned int i) const
  {
    Vector guess = start_value;
    if (i == 0)
      {
        guess.add(sdirk::times[0] * length, rate);
        return guess;
      }
    std::multimap<double, std::pair<double, const Vector *>> by_distance = {
      {sdirk::times[i], {0, &start_value}}};
    for (unsigned int j = 0; j < i; ++j)
      by_distance.insert(
        {std::abs(sdirk::times[i] - sdirk::times[j]), {sdirk::times[j], &stages[j]}});
    const auto [first_time, first]   = by_distance.begin()->second;
    const auto [second_time, second] = std::next(by_distance.begin())->second;
    const double share               = (sdirk::times[i] - first_time) / (second_time - first_time);
    guess                            = *first;
    guess.sadd(1 - share, share, *second);
    return guess;
  }

  template <int dim>
  std::string
  HeatStepper<dim>::solve_stage(const unsigned int i, const double time, const Interval &seen)
  {
    Vector &u = stages[i];
    // The chain rule holds only if all stages count their heat with the capacity of the present
    // time.
    for (unsigned int j = 0; j < i && of_capacity.on_time; ++j)
      {
        update_mass(time, stages[j]);
        heats[j] = stored_heat(stages[j]);
      }
    history.reinit(system.layout.partitioner);
    for (unsigned int j = 0; j < i; ++j)
      history.add(sdirk::history[i][j], heats[j]);

    FixedPointProblem problem = system.fixed_point_problem(
      [&](const Vector &at) { return correction(time, at, loosest_linear_tolerance / 10); });
    problem.scale_of = [&, of_stage = problem.scale_of](const Vector &at) {
      return std::max(of_stage(at), seen.joined_with(system.range_of(at)).length());
    };
    if (is_nonlinear)
      {
        // A shorter step is the better remedy than more iterations.
        constexpr unsigned int max_iterations = 30;
        FixedPointReport       outcome;
        try
          {
            outcome = find_fixed_point(problem, tolerance,
                                       estimates_error ? max_iterations : 5 * max_iterations, u);
          }
        catch (const ExcInvalidInput &)
          {
            // The data may be undefined at the guess alone. If they are at the start of the step
            // too, that is passed on.
            u       = start_value;
            outcome = find_fixed_point(problem, tolerance, max_iterations, u);
          }
        if (!outcome.has_converged)
          return outcome.obstacle.empty() ? "The nonlinear iteration does not converge." :
                                            outcome.obstacle;
      }
    else
      {
        // The solver's tolerance is relative to the correction, whose size only the last step can
        // tell. If that was too small a guess, a second solve follows.
        const auto improve = [&](const double expected) {
          const double allowed = tolerance * problem.scale_of(u);
          const Vector change =
            correction(time, u, expected > 0 && allowed > 0 ? allowed / expected : tolerance);
          u += change;
          return problem.size_of(change);
        };
        last_corrections[i] = improve(last_corrections[i]);
        if (const double error = report.solution_error * last_corrections[i];
            error > 2 * tolerance * problem.scale_of(u))
          improve(error);
      }
    heats[i] = stored_heat(u);
    return {};
  }

  template <int dim>
  double
  HeatStepper<dim>::estimate_error()
  {
    Vector difference(system.layout.partitioner);
    for (unsigned int j = 0; j < sdirk::n_stages; ++j)
      difference.add(sdirk::error_weights[j] / (sdirk::diagonal * length), heats[j]);
    return system.range_of(solve(std::move(difference), loosest_linear_tolerance)).magnitude();
  }

  template <int dim>
  StepResult
  HeatStepper<dim>::step(const Vector   &u,
                         const double    start,
                         const double    end,
                         const Interval &seen)
  {
    // Steps that are equal but for the rounding of their ends share a matrix.
    constexpr double rounding = 16 * std::numeric_limits<double>::epsilon();
    if (std::abs(end - start - length) > rounding * end)
      std::tie(length, is_matrix_stale) = std::pair(end - start, true);
    start_value = u;

    StepResult result;
    for (unsigned int i = 0; i < sdirk::n_stages; ++i)
      {
        // Data that jump at the end of the step count with their values before it.
        const double time =
          std::min(start + sdirk::times[i] * length, end - std::min(rounding * end, length / 8));
        stages[i] = predict(i);
        if (result.failure = solve_stage(i, time, seen); !result.failure.empty())
          {
            rate = 0;
            return result;
          }
        result.storage = heats[i];
        result.storage -= history;
        result.storage /= sdirk::diagonal * length;
        // What a Dirichlet DoF stores beyond its inflow comes through its face.
        const Vector inflow    = system.inflow(stages[i]);
        const double generated = system.generated_power(stages[i]),
                     supplied =
                       level * inflow + sum_of_entries(result.storage) - level * result.storage;
        result.generated_heat += sdirk::weights[i] * length * generated;
        result.received_heat += sdirk::weights[i] * length * (supplied - generated);
        result.stored_heat += sdirk::weights[i] * length * sum_of_entries(result.storage);
      }
    result.u     = stages.back();
    result.error = estimates_error ? estimate_error() : 0;
    rate         = result.u;
    rate -= stages[1];
    rate /= (1 - sdirk::times[1]) * length;
    return result;
  }

  template class HeatStepper<2>;
  template class HeatStepper<3>;
} // namespace DoGIP::internal

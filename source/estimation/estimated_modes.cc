#include "estimation/estimated_modes.h"

#include "estimation/degree_transfer.h"
#include "problems/discrete_modes.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. The solutions at a lower degree for some loads of the highest, in the space of
     * that. */
    template <int dim>
    std::vector<DistributedVector<double>>
    solve_at_lower_degree(const DiscreteProblem<dim>                   &lower,
                          const OperatorState<double>                  &top,
                          const std::vector<DistributedVector<double>> &loads)
    {
      const OperatorState<double>           &state   = *OperatorAccess::state(lower.get_matrix());
      std::vector<DistributedVector<double>> lowered = lower_loads(*state.discretization,
                                                                   *top.discretization, loads),
                                             solutions;
      for (DistributedVector<double> &load : lowered)
        condense(state.layout(), load.begin());
      // The error of an energy is the square of that of its solution. A load balances only as well
      // as its mode has converged.
      SolverOptions options = lower.options.solver_options;
      options.tolerance     = std::sqrt(options.tolerance) / 10;
      options.max_imbalance = 1;
      options.n_solves      = loads.size();
      Solver<dim>(lower.get_matrix(), options).solve(solutions, lowered);
      raise_degree(*state.discretization, *top.discretization, solutions);
      return solutions;
    }
  } // namespace

  template <int dim>
  EstimatedModes<dim>::EstimatedModes(const ModalProblem<dim>  &problem,
                                      const AdaptiveState<dim> &mesh,
                                      ProblemOptions            options)
  {
    check_degree(dim, options.degree);
    DiscreteModes<dim> discrete(problem, mesh.mesh, options);
    outcome.values     = discrete.solve();
    ResultType top     = outcome.values;
    options.on_message = {};
    if (options.degree < n_degrees)
      {
        options.degree = n_degrees;
        discrete       = DiscreteModes<dim>(problem, mesh.mesh, options);
        top            = discrete.solve();
      }

    const double                 start = MPI_Wtime();
    const OperatorState<double> &state = *OperatorAccess::state(top.discrete->get_matrix());
    const unsigned int n_zeros = std::count(top.eigenvalues.begin(), top.eigenvalues.end(), 0.);
    std::vector<DistributedVector<double>> loads(top.modes.begin() + n_zeros, top.modes.end());
    for (unsigned int j = n_zeros; j < problem.n_modes; ++j)
      {
        discrete.mass->cell_operator.apply_plain(loads[j - n_zeros].begin(), top.modes[j].begin(),
                                                 Slots::plain);
        loads[j - n_zeros] *= top.eigenvalues[j];
      }
    std::array<std::vector<DistributedVector<double>>, n_degrees - 1> lower;
    for (auto solutions = lower.rbegin(); solutions != lower.rend() && !loads.empty(); ++solutions)
      {
        --options.degree;
        *solutions = solve_at_lower_degree(*DiscreteModes<dim>(problem, mesh.mesh, options).body,
                                           state, loads);
      }

    outcome.errors.eigenvalues.resize(problem.n_modes);
    outcome.errors.frequencies.resize(problem.n_modes);
    for (unsigned int j = n_zeros; j < problem.n_modes; ++j)
      add_mode(j, top,
               {std::move(lower[0][j - n_zeros]), std::move(lower[1][j - n_zeros]), top.modes[j]},
               mesh);
    outcome.values.solve_seconds += seconds_since(start, state.layout().communicator());
  }

  template <int dim>
  void
  EstimatedModes<dim>::add_mode(const unsigned int                     mode,
                                const ResultType                      &top,
                                std::vector<DistributedVector<double>> solutions,
                                const AdaptiveState<dim>              &mesh)
  {
    const DiscreteProblem<dim> &discrete = *top.discrete;
    const double       value = top.eigenvalues[mode], reported = outcome.values.eigenvalues[mode];
    EstimatedFunction &own = modes.emplace_back();
    own.series = DegreeSeries(OperatorAccess::state(discrete.get_matrix()), std::move(solutions));
    own.cells.emplace(own.series, *mesh.whole, global_numbers(mesh.mesh), std::vector<FieldsById>(),
                      outcome.values.discrete->options.degree + n_degrees - 1 -
                        discrete.options.degree,
                      false, value);

    double &bound = outcome.errors.eigenvalues[mode] = value;
    own.figures                                      = {{Figure::Kind::energy, &bound, value, true,
                                                         concatenate("the eigenvalue of mode ", mode + 1)}};
    FigureError &error =
      own.errors.emplace_back(FigureErrors(*own.cells, context_of(discrete, {}, top.solver_report))
                                .error_of(own.figures[0], 0, 0, own.hotspots.emplace_back()));
    error.of_solution += std::abs(reported - value);
    // Misplaced material changes the mass too.
    error.of_shape *= 2;
    error.of_doubt *= 2;
    bound = error.total();
    outcome.errors.frequencies[mode] =
      outcome.values.frequencies[mode] * (1 - std::sqrt(std::max(1 - bound / reported, 0.)));
    own.raise_cell_errors(outcome.values.cell_errors, 1 / std::sqrt(value));
  }

  template <int dim>
  std::vector<const EstimatedFunction *>
  EstimatedModes<dim>::functions() const
  {
    std::vector<const EstimatedFunction *> list;
    for (const EstimatedFunction &mode : modes)
      list.push_back(&mode);
    return list;
  }

  template class EstimatedModes<2>;
  template class EstimatedModes<3>;
} // namespace DoGIP::internal

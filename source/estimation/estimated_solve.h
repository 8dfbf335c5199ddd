#ifndef dogip_internal_estimation_estimated_solve_h
#define dogip_internal_estimation_estimated_solve_h

#include "coefficients/coefficient_access.h"
#include "estimation/estimated_function.h"
#include "problems/steady_heat.h"

namespace DoGIP::internal
{
  /**
   * A problem on one mesh, solved at three degrees, with the errors of its figures. @p Discrete is
   * the class of the discrete problem. All functions are collective.
   */
  template <typename Discrete, int dim>
  class EstimatedSolve : private EstimatedFunction
  {
  public:
    using ResultType = typename Discrete::ResultType;

    /** The result has the degree of the @p options. The @p mesh must stay as it is while this
     * object is used. */
    template <typename Stated>
    EstimatedSolve(const Stated &problem, const AdaptiveState<dim> &mesh, ProblemOptions options)
    {
      check_degree(dim, options.degree);
      const unsigned int top = std::max(options.degree, n_degrees);
      reported               = options.degree + n_degrees - 1 - top;
      std::vector<ResultType> results;
      const MessageHandler    on_message = std::exchange(options.on_message, {});
      for (options.degree = top + 1 - n_degrees; options.degree <= top; ++options.degree)
        {
          options.on_message = results.size() == reported ? on_message : MessageHandler();
          results.push_back(solve_next(problem, mesh.mesh, options));
          // A lower degree is needed for its figures only.
          if (results.size() != reported + 1 && results.size() < n_degrees)
            results.back().discrete.reset();
        }

      const DiscreteProblem<dim> &discrete = *results.back().discrete;
      solver_options                       = discrete.options.solver_options;
      std::vector<FieldsById> fixed_values;
      for (const BoundaryValues<dim> &values : discrete.fixed_values)
        fixed_values.push_back(fields_of(values));
      cells.emplace(series, *mesh.whole, global_numbers(mesh.mesh), fixed_values, reported,
                    fixed_values.size() > 1 || !problem.probes.empty(), results.back().energy);
      estimate_figures(results, context_of(discrete, problem.probes, results.back().solver_report));
      raise_cell_errors(outcome.values.cell_errors);
    }

    /** The functions whose errors decide the refinement. */
    std::vector<const EstimatedFunction *>
    functions() const
    {
      return {this};
    }

    /** The result with its errors. It has no cycles. */
    Estimate<ResultType> outcome;

  private:
    /** Solve at the next degree. */
    template <typename Stated>
    ResultType
    solve_next(const Stated &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
    {
      const double start    = MPI_Wtime();
      const auto   discrete = std::make_shared<Discrete>(problem, mesh, options);
      const double set_up   = MPI_Wtime();
      // The changes between the degrees must stand out from the error of a nonlinear iteration.
      constexpr double nonlinear_share = 1e-2;
      linearize_at_solution(
        *discrete, series.raise_to(*OperatorAccess::state(discrete->matrix)->discretization),
        nonlinear_share * options.solver_options.tolerance);
      const SolverReport report = series.solve(OperatorAccess::state(discrete->matrix),
                                               discrete->rhs, discrete->options.solver_options);
      setup_seconds += set_up - start;
      solve_seconds += MPI_Wtime() - set_up;
      ResultType result = discrete->evaluate(series.solutions.back(), report);
      result.discrete   = discrete;
      return result;
    }

    /** Fill the outcome from the @p results of the three degrees. */
    void
    estimate_figures(std::vector<ResultType> &results, FigureContext context)
    {
      std::vector<std::vector<Figure>> lists;
      lists.reserve(results.size());
      for (ResultType &result : results)
        lists.push_back(figures_of(result));
      FigureErrors estimator(*cells, std::move(context));
      estimator.prepare(lists.back());

      outcome.values = results[reported];
      outcome.values.setup_seconds =
        dealii::Utilities::MPI::max(setup_seconds, series.top().layout().communicator());
      outcome.values.solve_seconds =
        dealii::Utilities::MPI::max(solve_seconds, series.top().layout().communicator());
      outcome.errors = results[reported];
      outcome.errors.discrete.reset();
      outcome.errors.solution.reinit(0);
      figures = figures_of(outcome.errors);
      for (std::size_t f = 0; f < figures.size(); ++f)
        {
          const auto   value = [&](const std::size_t degree) { return *lists[degree][f].value; };
          FigureError &error = errors.emplace_back(estimator.error_of(
            lists.back()[f], value(2) - value(1), value(1) - value(0), hotspots.emplace_back()));
          error.of_solution += std::abs(value(2) - value(reported));
          *figures[f].value        = error.total();
          figures[f].scale         = lists.back()[f].scale;
          figures[f].scale_of_body = lists.back()[f].scale_of_body;
          // Where the Dirichlet values jump, the polynomials overshoot them on any mesh.
          if (estimator.infinite_figures().of_energy &&
              (figures[f].kind == Figure::Kind::lowest || figures[f].kind == Figure::Kind::highest))
            figures[f].is_governed = false;
          if (error.singularity &&
              (f == 0 || !errors[f - 1].singularity || figures[f - 1].name != figures[f].name))
            outcome.singularities.push_back(
              estimator.infinite_figures().describe(figures[f], *error.singularity));
        }
    }

    /** Which of the three degrees the result has. */
    std::size_t reported;
    double      setup_seconds = 0, solve_seconds = 0;
  };
} // namespace DoGIP::internal

#endif

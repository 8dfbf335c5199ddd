#include <dogip/base/memory.h>

#include <iomanip>

#include "estimation/estimated_modes.h"
#include "estimation/estimated_solve.h"
#include "estimation/verdict.h"
#include "problems/messages.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The solver and the integration get this share of the accuracy, within these two limits. */
      constexpr double tolerance_share = 1e-2, loosest_tolerance = 1e-5, finest_tolerance = 1e-13;

      /** No accuracy below this can be told from rounding errors. */
      constexpr double finest_accuracy = 1e-12;

      /** A bound on the bytes per DoF of the three degrees with their solvers, which curved elastic
       * cells come near. */
      constexpr double bytes_per_dof = 2500;

      /** A cycle has gained little if it leaves more than this share of the error. */
      constexpr double least_gain = 0.7;

      /** An error that does not fall is given up after so many cycles. On a large mesh it is given
       * up sooner, once the DoFs have grown by a factor. */
      constexpr std::size_t patience        = 12;
      constexpr double      large_mesh_dofs = 1e5, max_idle_growth = 25;

      /**
       * The degree for an accuracy. A higher one needs fewer cells for many digits, but in 3D makes
       * each cell at a singular edge expensive.
       */
      unsigned int
      choose_degree(const unsigned int dim, const double accuracy)
      {
        return dim == 3 || accuracy >= 1e-4 ? 4 : 6;
      }

      /** The size of a solve, and its energy. */
      template <int dim>
      Cycle
      cycle_of(const Result<dim> &result, const double start)
      {
        const DiscreteProblem<dim> &discrete = *result.discrete;
        return {discrete.mesh.triangulation->n_global_active_cells(), discrete.dof_handler.n_dofs(),
                discrete.options.degree, result.energy,
                seconds_since(start, discrete.get_matrix().get_mpi_communicator())};
      }

      /** Solves, estimates, marks and refines, until the accuracy is reached or something ends
       * that. */
      template <typename Solve, typename Stated, int dim>
      class AdaptiveLoop
      {
      public:
        AdaptiveLoop(const Stated          &problem,
                     AdaptiveState<dim>    &mesh,
                     const AccuracyOptions &goal,
                     const ProblemOptions  &given)
          : problem(problem)
          , mesh(mesh)
          , goal(goal)
          , on_message(given.on_message)
          , options(given)
        {
          DOGIP_REQUIRE(goal.accuracy >= finest_accuracy && goal.accuracy < 1,
                        "The accuracy must be at least ", finest_accuracy,
                        " and less than 1, but is ", goal.accuracy, '.');
          DOGIP_REQUIRE(goal.max_dofs >= 0, "The most DoFs must not be negative, but are ",
                        goal.max_dofs, '.');
          set_tolerances(tolerance_share * goal.accuracy);
          if (!goal.keeps_degree)
            options.degree = choose_degree(dim, goal.accuracy);
          // Only the warnings of the last mesh hold for the result, and the notes are the same on
          // each.
          options.on_message = [handler = on_message](const MessageKind  kind,
                                                      const std::string &text) {
            if (kind == MessageKind::note)
              send(handler, kind, text);
          };
          const double memory =
            dealii::Utilities::MPI::sum(memory_per_rank(mesh.communicator), mesh.communicator);
          max_dofs = goal.max_dofs > 0 ? goal.max_dofs : memory / bytes_per_dof;
        }

        Estimate<typename Solve::ResultType>
        run()
        {
          // Even without marks, this refines the cells that a fit has given up.
          if (!mesh.mesh.level_set.empty())
            mesh.refine(std::vector(mesh.whole->current.cells.size(), 0U));
          std::optional<std::string> end = solve_and_mark();
          try
            {
              while (!end)
                if (!(end = refine()))
                  end = solve_and_mark();
            }
          catch (const std::bad_alloc &)
            {
              // The other ranks may know nothing of it, and wait in a collective call.
              if (dealii::Utilities::MPI::n_mpi_processes(mesh.communicator) > 1)
                throw;
              end = "The memory ran out on the next mesh. Use more machines, or ask for a lower "
                    "accuracy.";
            }
          catch (const ExcNoConvergence &error)
            {
              end = "The solver failed on the next mesh. " + error.cause;
            }
          catch (const ExcInvalidInput &error)
            {
              end = "The next mesh could not be used. " + error.cause;
            }

          latest.cycles = cycles;
          if (!end->empty())
            latest.shortfall = concatenate(std::setprecision(2),
                                           "The accuracy was not reached: the relative error of ",
                                           verdict.name, " is ", verdict.worst, ". ", *end);
          const std::vector<std::string> &warnings = latest.values.warnings;
          for (std::size_t i = latest.values.discrete->mesh.warnings.size(); i < warnings.size();
               ++i)
            send(on_message, MessageKind::warning, warnings[i]);
          return latest;
        }

      private:
        /** Give the solver and the integration a tolerance, as far as it is within the limits. */
        void
        set_tolerances(const double tolerance)
        {
          options.solver_options.tolerance = options.operator_options.integration.tolerance =
            std::clamp(tolerance, finest_tolerance, loosest_tolerance);
        }

        /** Solve on the present mesh, and choose the next refinement. If there is to be none,
         * returns why, which is empty for success. */
        std::optional<std::string>
        solve_and_mark()
        {
          const Solve                                  solve(problem, mesh, options);
          const std::vector<const EstimatedFunction *> functions = solve.functions();
          options.on_message                                     = {};
          latest                                                 = solve.outcome;
          const double error_before = cycles.empty() ? HUGE_VAL : verdict.worst;
          verdict                   = {};
          std::deque<RefinementPlan> plans;
          for (const EstimatedFunction *function : functions)
            if (RefinementPlan &plan =
                  plans.emplace_back(function->series, *function->cells, is_stalled);
                !function->cells->is_at_rest)
              verdict.judge(*function, goal.accuracy, plan);
          is_stalled = verdict.worst > least_gain * error_before;
          const Cycle &cycle =
            cycles.emplace_back(cycle_of(latest.values, std::exchange(start, MPI_Wtime())));
          send(on_message, MessageKind::note, std::setprecision(2), "Cycle ", cycles.size(), ": ",
               cycle.n_cells, " cells, ", cycle.n_dofs, " DoFs of degree ", cycle.degree,
               ", relative error ", verdict.worst, verdict.name.empty() ? "" : " in ",
               verdict.name);
          // A figure that is small against the rest of the body needs a closer solve.
          const double tolerance =
            std::max(tolerance_share * goal.accuracy * verdict.least_share, finest_tolerance);
          const bool can_solve_closer =
            tolerance < options.solver_options.tolerance / 2 && verdict.worst > goal.accuracy;
          if (can_solve_closer)
            set_tolerances(tolerance);
          else if (!verdict.can_gain)
            return verdict.obstacle;

          if (verdict.worst < 0.9 * least_error)
            std::tie(least_error, last_gain) = std::pair(verdict.worst, cycles.size());
          if (cycles.size() >= last_gain + patience ||
              cycle.n_dofs >
                std::max(large_mesh_dofs, max_idle_growth * cycles[last_gain - 1].n_dofs))
            return "Refinement no longer lowers it. The problem may have no solution, or the exact "
                   "figure may be infinite or jump, as the stress does around a face with a shear "
                   "load.";
          n_bisections.assign(mesh.whole->current.cells.size(), 0);
          for (std::size_t f = 0; f < plans.size(); ++f)
            if (plans[f].has_goals() || !verdict.can_gain)
              {
                const std::vector<unsigned int> own = plans[f].finish(functions[f]->solver_options);
                std::transform(
                  own.begin(), own.end(), n_bisections.begin(), n_bisections.begin(),
                  [](const unsigned int a, const unsigned int b) { return std::max(a, b); });
              }
          return std::nullopt;
        }

        /** Refine the mesh. If that cannot be, returns why. */
        std::optional<std::string>
        refine()
        {
          if (!mesh.refine(n_bisections))
            return "The cells that cause it are as small as the precision of their coordinates "
                   "allows.";
          const Cycle &last = cycles.back();
          if (const double n_dofs =
                1. * last.n_dofs / last.n_cells * mesh.whole->current.cells.size();
              n_dofs > max_dofs)
            return concatenate("The next mesh would have about ", std::uint64_t(n_dofs),
                               " DoFs, but the limit (--max-dofs) is ", std::uint64_t(max_dofs),
                               ". Raise it if the memory allows, or ask for a lower accuracy.");
          return std::nullopt;
        }

        const Stated         &problem;
        AdaptiveState<dim>   &mesh;
        const AccuracyOptions goal;
        const MessageHandler  on_message;
        ProblemOptions        options;
        double                max_dofs, start = MPI_Wtime();

        Estimate<typename Solve::ResultType> latest;
        Verdict                              verdict;
        std::vector<Cycle>                   cycles;
        std::vector<unsigned int>            n_bisections;
        /** The least error so far, and the number of the cycle that had it. */
        double      least_error = HUGE_VAL;
        std::size_t last_gain   = 1;
        /** Whether the last cycle has gained little. */
        bool is_stalled = false;
      };

      template <typename Solve, typename Stated, int dim>
      Estimate<typename Solve::ResultType>
      estimate_once(const Stated &problem, const AdaptiveMesh<dim> &mesh, ProblemOptions options)
      {
        const double start = MPI_Wtime();
        if (options.degree > 0 && options.degree < n_degrees)
          {
            send(options.on_message, MessageKind::note,
                 "The estimate compares the degrees 1, 2 and 3, so the results are those of degree "
                 "3.");
            options.degree = n_degrees;
          }
        auto outcome   = std::move(Solve(problem, AdaptiveAccess::state(mesh), options).outcome);
        outcome.cycles = {cycle_of(outcome.values, start)};
        return outcome;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Estimate<HeatResult<dim>>
  estimate(const HeatProblem<dim>  &problem,
           const AdaptiveMesh<dim> &mesh,
           const ProblemOptions    &options)
  {
    return internal::estimate_once<internal::EstimatedSolve<DiscreteHeatProblem<dim>, dim>>(
      problem, mesh, options);
  }

  template <int dim>
  Estimate<ElasticResult<dim>>
  estimate(const ElasticProblem<dim> &problem,
           const AdaptiveMesh<dim>   &mesh,
           const ProblemOptions      &options)
  {
    return internal::estimate_once<internal::EstimatedSolve<DiscreteElasticProblem<dim>, dim>>(
      problem, mesh, options);
  }

  template <int dim>
  Estimate<ModalResult<dim>>
  estimate(const ModalProblem<dim> &problem,
           const AdaptiveMesh<dim> &mesh,
           const ProblemOptions    &options)
  {
    return internal::estimate_once<internal::EstimatedModes<dim>>(problem, mesh, options);
  }

  template <int dim>
  Estimate<HeatResult<dim>>
  solve_to_accuracy(const HeatProblem<dim> &problem,
                    AdaptiveMesh<dim>      &mesh,
                    const AccuracyOptions  &goal,
                    const ProblemOptions   &options)
  {
    using namespace internal;
    return AdaptiveLoop<EstimatedSolve<DiscreteHeatProblem<dim>, dim>, HeatProblem<dim>, dim>(
             problem, AdaptiveAccess::state(mesh), goal, options)
      .run();
  }

  template <int dim>
  Estimate<ElasticResult<dim>>
  solve_to_accuracy(const ElasticProblem<dim> &problem,
                    AdaptiveMesh<dim>         &mesh,
                    const AccuracyOptions     &goal,
                    const ProblemOptions      &options)
  {
    using namespace internal;
    return AdaptiveLoop<EstimatedSolve<DiscreteElasticProblem<dim>, dim>, ElasticProblem<dim>, dim>(
             problem, AdaptiveAccess::state(mesh), goal, options)
      .run();
  }

  template <int dim>
  Estimate<ModalResult<dim>>
  solve_to_accuracy(const ModalProblem<dim> &problem,
                    AdaptiveMesh<dim>       &mesh,
                    const AccuracyOptions   &goal,
                    const ProblemOptions    &options)
  {
    using namespace internal;
    return AdaptiveLoop<EstimatedModes<dim>, ModalProblem<dim>, dim>(
             problem, AdaptiveAccess::state(mesh), goal, options)
      .run();
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names of templates.
#define DOGIP_INSTANTIATE_ACCURACY(Stated, Solved, dim)                                            \
  template Estimate<Solved<dim>> estimate(const Stated<dim> &, const AdaptiveMesh<dim> &,          \
                                          const ProblemOptions &);                                 \
  template Estimate<Solved<dim>> solve_to_accuracy(                                                \
    const Stated<dim> &, AdaptiveMesh<dim> &, const AccuracyOptions &, const ProblemOptions &)
  // NOLINTEND(bugprone-macro-parentheses)

  DOGIP_INSTANTIATE_ACCURACY(HeatProblem, HeatResult, 2);
  DOGIP_INSTANTIATE_ACCURACY(HeatProblem, HeatResult, 3);
  DOGIP_INSTANTIATE_ACCURACY(ElasticProblem, ElasticResult, 2);
  DOGIP_INSTANTIATE_ACCURACY(ElasticProblem, ElasticResult, 3);
  DOGIP_INSTANTIATE_ACCURACY(ModalProblem, ModalResult, 2);
  DOGIP_INSTANTIATE_ACCURACY(ModalProblem, ModalResult, 3);
} // namespace DoGIP

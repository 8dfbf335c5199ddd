#include <dogip/drivers/transient.h>

#include <iomanip>

#include "problems/groups.h"
#include "problems/steady_heat.h"
#include "results/vtu_series.h"
#include "time/heat_step.h"
#include "time/schedule.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The method multiplies the error of a stage by up to 45. So the stages are solved to this
       * share of the tolerance. */
      constexpr double stage_share = 2e-3;

      /** After a sudden start, a coarse mesh lets u undershoot by up to this share of its range. */
      constexpr double sudden_undershoot = 0.3;

      /** An undershoot of less than this share of the range does no harm. */
      constexpr double passed_undershoot = 1e-3;

      /** Takes a problem from stop to stop, and keeps its history. */
      template <int dim>
      class TimeLoop
      {
      public:
        TimeLoop(DiscreteHeatProblem<dim> &discrete, const TimeOptions &options)
          : options(options)
          , system(discrete)
          , stepper(system,
                    options.step > 0 ? discrete.options.solver_options.tolerance :
                                       stage_share * options.tolerance,
                    options.step == 0)
          , control(options.step)
        {
          if (!options.output.empty())
            series.emplace(options.output, system.layout.communicator());
        }

        TransientResult<dim>
        run()
        {
          std::vector<double> breakpoints = system.data.dependence().breakpoints;
          for (const double time : Dependence({system.data.capacity}).breakpoints)
            breakpoints.push_back(time);
          const std::vector<Stop> stops = make_schedule(options, breakpoints);

          u = system.project(system.data.initial);
          if (options.starts_steady)
            u = find_steady_state(system, u, system.discrete.options.solver_options.tolerance);
          system.linearize(0, u);
          storage.reinit(u);
          seen = at_start = system.range_of(u);
          report(false);
          const bool has_varying_data = system.data.dependence().on_time && options.step == 0;
          for (const Stop &stop : stops)
            {
              // The stages of equal steps between round times would meet a load of round frequency
              // always in the same phase. So one step has an irrational share of its usual length.
              constexpr double golden_share = 0.6180339887498949;
              if (has_varying_data && totals.t == result.history.back().t)
                try_step(totals.t +
                         golden_share * (control.next_time(totals.t, stop.time) - totals.t));
              while (totals.t < stop.time)
                try_step(control.next_time(totals.t, stop.time));
              if (stop.is_reported)
                report(&stop == &stops.back());
            }
          return std::move(result);
        }

      private:
        /** Take a step to a time, or else shorten the next. */
        void
        try_step(const double end)
        {
          send(system.discrete.options.on_message, MessageKind::progress, "Step ",
               result.n_steps + 1, ", from t = ", totals.t);
          StepResult step  = stepper.step(u, totals.t, end, seen);
          Interval   range = seen;
          double     ratio = HUGE_VAL;
          if (step.failure.empty())
            {
              // Below this share of the level of u, an error is one of rounding.
              constexpr double rounding = 1e-12;
              range                     = seen.joined_with(system.range_of(step.u));
              ratio = step.error > 0 ? step.error / std::max(options.tolerance * range.length(),
                                                             rounding * range.magnitude()) :
                                       0;
              // Even a step that is too long can show how far u will go, so that the first short
              // ones need not be too exact.
              constexpr double roughly_right = 0.1;
              if (step.error <= roughly_right * range.length())
                seen = range;
            }
          if (!step.failure.empty() && limit_undershoot())
            return;
          if (options.step > 0 ? !step.failure.empty() : !control.accepts(end - totals.t, ratio))
            return reject(step, end - totals.t);

          seen = range;
          u.swap(step.u);
          storage.swap(step.storage);
          last_power  = (step.generated_heat + step.received_heat) / (end - totals.t);
          least_power = std::min(least_power, std::abs(last_power));
          totals.t    = end;
          totals.stored_heat += step.stored_heat;
          totals.generated_heat += step.generated_heat;
          totals.received_heat += step.received_heat;
          ++result.n_steps;
          // The laws get all of u again once the undershoot has passed.
          if (const Interval own = system.range_of(u);
              own.lowest >= system.law_range.lowest - passed_undershoot * seen.length() &&
              own.highest <= system.law_range.highest + passed_undershoot * seen.length())
            system.law_range = {-HUGE_VAL, HUGE_VAL};
        }

        /**
         * If a boundary value jumps away from the initial one, u at first swings the other way, to
         * where a law such as 1/u may be undefined. After a failed step, this keeps the laws from
         * seeing that swing. Returns whether that is new.
         */
        bool
        limit_undershoot()
        {
          DistributedVector<double> imposed = u;
          system.impose_values(imposed);
          const Interval range = system.range_of(imposed);
          const double   rise  = range.highest - at_start.highest,
                       fall    = at_start.lowest - range.lowest;
          if (result.history.size() > 1 || system.data.dirichlet.empty() ||
              std::max(rise, fall) <= 0 || std::exchange(has_limited, true))
            return false;
          system.law_range = rise > fall ? Interval{at_start.lowest, HUGE_VAL} :
                                           Interval{-HUGE_VAL, at_start.highest};
          send(system.discrete.options.on_message, MessageKind::note,
               "The sudden start may swing u beyond ",
               rise > fall ? at_start.lowest : at_start.highest,
               ". Until that has passed, the data are taken at this value there.");
          return true;
        }

        /** Count a step that does not stand, and give up if no shorter one can be taken. */
        void
        reject(const StepResult &step, const double length)
        {
          constexpr double       shortest_share  = 1e-12;
          constexpr unsigned int many_rejections = 1000;
          if (++result.n_rejected_steps == many_rejections && system.data.dependence().on_u)
            send(system.discrete.options.on_message, MessageKind::warning, "By t = ", totals.t,
                 ", ", many_rejections,
                 " steps have been rejected. If the data jump with u, as those of a thermostat do, "
                 "write a ramp with table().");
          if (options.step == 0 &&
              length > shortest_share * std::max(totals.t, shortest_share * options.end_time))
            return;
          const Interval range = system.range_of(u);
          const bool is_rising = system.data.dependence().on_u && last_power > 2 * least_power &&
                                 range.highest >= seen.highest - sudden_undershoot * seen.length();
          const std::string cause =
            is_rising ?
              "Thermal runaway: the heat grows with the temperature, which rises without bound." :
            options.step > 0 ? step.failure + " Take shorter steps, or let them be chosen." :
                               "The steps have become too short. " + step.failure;
          AssertThrow(false, ExcNoConvergence(result.n_steps, step.error,
                                              concatenate(std::setprecision(6), "At t = ", totals.t,
                                                          ", u lies between ", range.lowest,
                                                          " and ", range.highest, ". ", cause)));
        }

        /** Add the present figures to the history, and write the output. */
        void
        report(const bool is_last)
        {
          system.check_absolute_temperature(system.range_of(u), sudden_undershoot);
          if (is_last)
            system.warn_if_celsius(seen.highest);
          system.publish(storage, stepper.n_nonlinear_iterations);
          // The warnings of the result are given once, at the end.
          MessageHandler      &on_message = system.discrete.options.on_message;
          const MessageHandler of_user =
            std::exchange(on_message, is_last ? on_message : MessageHandler());
          static_cast<HeatResult<dim> &>(result) = system.discrete.evaluate(u, stepper.report);
          on_message                             = of_user;

          Moment<dim> &moment                    = result.history.emplace_back(totals);
          static_cast<HeatResult<dim> &>(moment) = result;
          moment.solution.reinit(0);
          if (series)
            series->add(totals.t,
                        [&](const std::string &path) { system.discrete.write_vtu(path, u); });
        }

        const TimeOptions       &options;
        HeatSystem<dim>          system;
        HeatStepper<dim>         stepper;
        StepControl              control;
        std::optional<VtuSeries> series;

        /** The solution and StepResult::storage now, and the range of u so far. */
        DistributedVector<double> u, storage;
        Interval                  seen;
        /** The range of u at t = 0, and whether limit_undershoot() has acted. */
        Interval at_start;
        bool     has_limited = false;
        /** The power that went into the body in the last step, and its least size in any. */
        double last_power = 0, least_power = HUGE_VAL;
        /** The time, and the heat up to it. */
        Moment<dim>          totals;
        TransientResult<dim> result;
      };
    } // namespace
  }   // namespace internal

  template <int dim>
  TransientResult<dim>
  solve_in_time(const HeatProblem<dim> &problem,
                const Mesh<dim>        &mesh,
                const TimeOptions      &time,
                const ProblemOptions   &options)
  {
    using namespace internal;
    make_schedule(time, {});
    if (!time.starts_steady)
      {
        DOGIP_REQUIRE(!problem.initial.entries.empty(), "A problem in time needs ",
                      problem.initial.name, ": u at t = 0, or the steady solution.");
        const std::string missing =
          CellGroups<dim>(mesh, problem.inside, claims_of(problem.initial)).unclaimed();
        DOGIP_REQUIRE(missing.empty(), problem.initial.name, " has no value for ", missing, '.');
      }
    const double start = MPI_Wtime();
    // The steps tell the progress.
    ProblemOptions quiet                        = options;
    quiet.operator_options.integration.progress = {};
    const auto discrete = std::make_shared<DiscreteHeatProblem<dim>>(problem, mesh, quiet);
    const auto elapsed  = [&] {
      return seconds_since(start, discrete->matrix.get_mpi_communicator());
    };
    TimeLoop<dim>        loop(*discrete, time);
    const double         setup_seconds = elapsed();
    TransientResult<dim> result        = loop.run();
    result.discrete                    = discrete;
    result.setup_seconds               = setup_seconds;
    result.solve_seconds               = elapsed() - setup_seconds;
    return result;
  }

  template decltype(solve_in_time<2>) solve_in_time<2>;
  template decltype(solve_in_time<3>) solve_in_time<3>;
} // namespace DoGIP

#include "time/schedule.h"

#include "base/collective.h"
#include "time/sdirk.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Times that differ by less than this share of them are the same. */
    constexpr double same_time = 1e-14;

    /** A number of steps that is this close to a whole one is rounded down. */
    constexpr double step_slack = 1e-6;

    /** The time between two reports. */
    double
    report_interval(const TimeOptions &options)
    {
      constexpr double n_default_reports = 20, max_reports = 1e5, max_steps = 1e8;
      DOGIP_REQUIRE(options.end_time > 0 && std::isfinite(options.end_time),
                    "The end time (--end-time) must be positive, but is ", options.end_time, '.');
      DOGIP_REQUIRE(
        options.tolerance >= 1e-11 && options.tolerance < 1,
        "The tolerance in time (--time-tolerance) must be at least 1e-11 and less than 1, but is ",
        options.tolerance, '.');
      DOGIP_REQUIRE(options.step == 0 || options.step * max_steps >= options.end_time,
                    "The step (--time-step) must be at least ", options.end_time / max_steps,
                    ", but is ", options.step, '.');
      DOGIP_REQUIRE(options.report_every == 0 ||
                      options.report_every * max_reports >= options.end_time,
                    "The time between reports (--report-every) must be at least ",
                    options.end_time / max_reports, ", but is ", options.report_every, '.');
      const double usual = options.end_time / n_default_reports;
      if (options.report_every > 0)
        return options.report_every;
      return options.step > 0 ?
               options.step * std::max(std::ceil(usual / options.step - step_slack), 1.) :
               usual;
    }
  } // namespace

  std::vector<Stop>
  make_schedule(const TimeOptions &options, std::vector<double> breakpoints)
  {
    const double       interval = report_interval(options);
    const unsigned int n_reports =
      std::max(std::ceil(options.end_time / interval - step_slack), 1.);
    std::sort(breakpoints.begin(), breakpoints.end());
    auto next =
      std::upper_bound(breakpoints.begin(), breakpoints.end(), same_time * options.end_time);
    std::vector<Stop> stops;
    for (unsigned int r = 1; r <= n_reports; ++r)
      {
        const double time = r == n_reports ? options.end_time : r * interval;
        for (; next != breakpoints.end() && *next < time * (1 - same_time); ++next)
          if (stops.empty() || *next > stops.back().time * (1 + same_time))
            stops.push_back({*next, false});
        // A report that misses a breakpoint by rounding takes the earlier of the two times.
        stops.push_back(
          {next == breakpoints.end() || r == n_reports ? time : std::min(time, *next), true});
      }
    return stops;
  }

  double
  StepControl::next_time(const double now, const double stop) const
  {
    const double n_steps = std::ceil((stop - now) / length - step_slack);
    return n_steps > 1 ? now + (stop - now) / n_steps : stop;
  }

  bool
  StepControl::accepts(const double step, const double error_ratio)
  {
    constexpr double safety = 0.8, least_gain = 1.5, max_growth = 5, max_cut = 0.01,
                     cut_after_failure = 0.25;
    if (error_ratio <= 1)
      {
        const double longer =
          step * std::min(safety * std::pow(error_ratio, -1 / sdirk::error_order),
                          rejected ? 1 : max_growth);
        // A step that a stop has cut short says little about longer ones.
        length = longer >= least_gain * step ? std::max(longer, std::isinf(length) ? 0 : length) :
                                               std::min(length, least_gain * step * safety);
        rejected.reset();
        return true;
      }
    // After a sudden change the error falls more slowly than the order says, which a second
    // rejection shows.
    const double order =
      rejected && std::isfinite(rejected->second) ?
        std::clamp(std::log(rejected->second / error_ratio) / std::log(rejected->first / step), 0.5,
                   sdirk::error_order) :
        sdirk::error_order;
    length   = step * (std::isfinite(error_ratio) ?
                         std::max(safety * std::pow(error_ratio, -1 / order), max_cut) :
                         cut_after_failure);
    rejected = {step, error_ratio};
    return false;
  }
} // namespace DoGIP::internal

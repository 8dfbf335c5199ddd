#ifndef dogip_applications_bench_timing_h
#define dogip_applications_bench_timing_h

#include <functional>
#include <vector>

namespace DoGIP::applications
{
  double
  median(std::vector<double> values);
  /**
   * The median seconds of each task. They take turns, so that all see the same state of the
   * machine. Each turn starts with a call that is not timed, since in a solver a product follows
   * itself.
   */
  std::vector<double>
  time_in_turns(const std::vector<std::function<void()>> &tasks, unsigned int n_rounds);

  /** What all ranks reach together. */
  struct MachineLimits
  {
    double bytes_per_second, multiply_adds_per_second;
  };

  MachineLimits
  measure_machine();
} // namespace DoGIP::applications

#endif

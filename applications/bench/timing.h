#ifndef dogip_applications_bench_timing_h
#define dogip_applications_bench_timing_h

#include <functional>
#include <vector>

namespace DoGIP::applications
{
  double
  median(std::vector<double> values);
  /**
   * The median time of each task in seconds. The tasks take turns, so that all see the same state
   * of the machine. Each turn starts with a call that is not timed, since a solver too repeats
   * the same product.
   */
  std::vector<double>
  time_in_turns(const std::vector<std::function<void()>> &tasks, unsigned int n_rounds);

  /** The memory bandwidth and the arithmetic throughput that all ranks reach together. */
  struct MachineLimits
  {
    double bytes_per_second, multiply_adds_per_second;
  };

  MachineLimits
  measure_machine();
} // namespace DoGIP::applications

#endif

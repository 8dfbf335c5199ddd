#include "bench/timing.h"

#include "base/large_array.h"
#include "bench/machine_probes.h"
#include "common/console/console.h"

namespace DoGIP::applications
{
  double
  median(std::vector<double> values)
  {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  }

  std::vector<double>
  time_in_turns(const std::vector<std::function<void()>> &tasks, const unsigned int n_rounds)
  {
    std::vector<std::vector<double>> samples(tasks.size());
    for (unsigned int round = 0; round < n_rounds; ++round)
      for (std::size_t t = 0; t < tasks.size(); ++t)
        {
          show_progress(concatenate("Timing: round ", round + 1, " of ", n_rounds));
          Stopwatch watch;
          tasks[t]();
          const unsigned int n_calls = std::clamp(0.02 / watch.lap(), 1., 1000.);
          for (unsigned int call = 0; call < n_calls; ++call)
            tasks[t]();
          samples[t].push_back(watch.lap() / n_calls);
        }
    std::vector<double> medians(samples.size());
    std::transform(samples.begin(), samples.end(), medians.begin(), median);
    return medians;
  }

  MachineLimits
  measure_machine()
  {
    const internal::LargeArray<double> array(std::size_t(1) << 25, 1.);
    constexpr std::size_t              n_multiply_adds = std::size_t(1) << 28;
    volatile double                    sink            = 0;
    const std::vector<double>          seconds =
      time_in_turns({[&] { sink = internal::stream_through(array.data(), array.size()); },
                     [&] { sink = internal::run_multiply_adds(n_multiply_adds); }},
                    5);
    const double n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
    return {n_ranks * internal::bytes(array) / seconds[0], n_ranks * n_multiply_adds / seconds[1]};
  }
} // namespace DoGIP::applications

#ifndef dogip_applications_bench_machine_probes_h
#define dogip_applications_bench_machine_probes_h

#include <cstddef>

// Loops that run at the limits of the machine, for the benchmark to time.

namespace DoGIP::internal
{
  /** Sum an array that is aligned to 64 bytes, of a length that is a multiple of 256. */
  double
  stream_through(const double *values, std::size_t n);

  /** Do @p n multiply-adds in registers, and return a result that depends on all of them. */
  double
  run_multiply_adds(std::size_t n);
} // namespace DoGIP::internal

#endif

#include "bench/machine_probes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/machine_probes.cc"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  namespace
  {
    /** Run step(sum, chain, iteration) on independent chains, and add them up. */
    template <unsigned int n_chains, typename Step>
    HWY_INLINE double
    run_chains(const std::size_t n_steps, const Step &step)
    {
      Pack<double> sums[n_chains];
      repeat<n_chains>([&](const unsigned int c)
                         DOGIP_INLINE_LAMBDA { sums[c] = broadcast<double>(c); });
      for (std::size_t i = 0; i < n_steps; ++i)
        repeat<n_chains>([&](const unsigned int c)
                           DOGIP_INLINE_LAMBDA { sums[c] = step(sums[c], c, i); });
      repeat<n_chains - 1>([&](const unsigned int c)
                             DOGIP_INLINE_LAMBDA { sums[0] = sums[0] + sums[c + 1]; });
      return hn::GetLane(hn::SumOfLanes(Lanes<double>(), sums[0]));
    }

    double
    stream(const double *values, const std::size_t n)
    {
      // One core needs several streams to reach its bandwidth.
      constexpr unsigned int n_streams = 4;
      return run_chains<n_streams>(
        n / n_streams / n_lanes<double>, [&](const Pack<double> total, const unsigned int c,
                                             const std::size_t i) DOGIP_INLINE_LAMBDA {
          return total +
                 hn::Load(Lanes<double>(), values + c * (n / n_streams) + i * n_lanes<double>);
        });
    }

    double
    multiply_add(const std::size_t n)
    {
      constexpr unsigned int n_chains = 12;
      const Pack<double>     factor   = broadcast(1 - 1. / n);
      return run_chains<n_chains>(
        n / n_chains / n_lanes<double>,
        [&](const Pack<double> total, unsigned int /*chain*/, std::size_t /*iteration*/)
          DOGIP_INLINE_LAMBDA { return hn::MulAdd(total, factor, factor); });
    }
  } // namespace
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace DoGIP::internal
{
  HWY_EXPORT(stream);
  HWY_EXPORT(multiply_add);

  double
  stream_through(const double *values, const std::size_t n)
  {
    return HWY_DYNAMIC_DISPATCH(stream)(values, n);
  }

  double
  run_multiply_adds(const std::size_t n)
  {
    return HWY_DYNAMIC_DISPATCH(multiply_add)(n);
  }
} // namespace DoGIP::internal
#endif

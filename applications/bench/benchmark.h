#ifndef dogip_applications_bench_benchmark_h
#define dogip_applications_bench_benchmark_h

#include <dogip/integration/integration_control.h>

#include <nlohmann/json.hpp>

namespace DoGIP::applications
{
  /** The options of dogip-bench. */
  struct BenchmarkSettings
  {
    unsigned int dim = 3, degree = 2, n_dofs = 1000000, n_rounds = 15;
    std::string  mesh, problem = "diffusion", coefficient, order = "hilbert";
    std::string  methods               = "dogip,dogip-nodal,matrixfree,matrixfree-simd,csr";
    double       integration_tolerance = IntegrationControl().tolerance;
    bool         solve = false, many_solves = false;
  };

  /** Check and time the methods, and return the figures under their JSON keys. Collective. */
  nlohmann::ordered_json
  run_benchmark(const BenchmarkSettings &settings);
} // namespace DoGIP::applications

#endif

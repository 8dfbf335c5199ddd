#ifndef dogip_applications_bench_many_solves_h
#define dogip_applications_bench_many_solves_h

#include <dogip/integration/integration_control.h>

#include <nlohmann/json.hpp>

#include "bench/method.h"

namespace DoGIP::applications
{
  /** Collective. Time the ways to change an operator, and Picard's iteration against MatrixFree.
   * The workload must be a diffusion with the coefficient 1. */
  template <int dim>
  nlohmann::ordered_json
  measure_many_solves(const Workload<dim>      &workload,
                      const IntegrationControl &control,
                      unsigned int              n_rounds);
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_bench_methods_h
#define dogip_applications_bench_methods_h

#include <dogip/operators/operator.h>

#include "bench/method.h"

namespace DoGIP::applications
{
  /** The method of this name: csr, dogip, dogip-nodal, matrixfree or matrixfree-simd. Collective.
   */
  template <int dim>
  Candidate
  create_method(const std::string        &name,
                const Workload<dim>      &workload,
                const IntegrationControl &control);
} // namespace DoGIP::applications

#endif

#ifndef dogip_applications_bench_solves_h
#define dogip_applications_bench_solves_h

#include <dogip/operators/operator.h>

#include "bench/method.h"

namespace DoGIP::applications
{
  template <int dim>
  Operator<dim>
  make_operator(const Workload<dim> &workload, const OperatorOptions &options);

  template <int dim>
  CheckedSolve
  solve_with_dogip(const Workload<dim>         &workload,
                   const OperatorOptions       &options,
                   const std::function<void()> &stop_clock);

  /**
   * Solve as deal.II's step-40 does: build the sparsity pattern, assemble with FEValues, and run
   * CG with Trilinos' AMG.
   */
  template <int dim>
  CheckedSolve
  solve_with_assembled_matrix(const Workload<dim>         &workload,
                              const std::function<void()> &stop_clock);
} // namespace DoGIP::applications

#endif

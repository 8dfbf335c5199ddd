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

  /** Sparsity pattern, assembly with FEValues, Trilinos' AMG and CG, as in deal.II's step-40. */
  template <int dim>
  CheckedSolve
  solve_with_assembled_matrix(const Workload<dim>         &workload,
                              const std::function<void()> &stop_clock);
} // namespace DoGIP::applications

#endif

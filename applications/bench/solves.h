#ifndef dogip_applications_bench_solves_h
#define dogip_applications_bench_solves_h

#include <dogip/operators/operator.h>

#include "bench/method.h"

namespace DoGIP::applications
{
  /** A solve for the source 1 to a relative residual of 1e-8, from numbered DoFs to the solution.
   */
  struct TimedSolve
  {
    static constexpr double tolerance = 1e-8;

    double       seconds;
    unsigned int iterations;
    /** b·x, by which the solutions are compared. */
    double energy;
  };

  template <int dim>
  TimedSolve
  solve_with_dogip(const Workload<dim> &workload, const OperatorOptions &options);

  /** Sparsity pattern, assembly with FEValues, Trilinos ML and CG, as in deal.II's step-40. */
  template <int dim>
  TimedSolve
  solve_with_assembled_matrix(const Workload<dim> &workload);
} // namespace DoGIP::applications

#endif

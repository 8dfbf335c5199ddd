#ifndef dogip_tests_solvers_solving_h
#define dogip_tests_solvers_solving_h

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  struct Solved
  {
    DistributedVector solution;
    SolverReport      report;
  };

  template <int dim>
  Solved
  solve(const Operator<dim> &matrix, const Load<dim> &load, const SolverOptions &options = {1e-13})
  {
    Solved            result;
    DistributedVector rhs;
    matrix.compute_rhs(rhs, load);
    result.report = Solver<dim>(matrix, options).solve(result.solution, rhs);
    return result;
  }

  template <int dim>
  Coefficient<dim>
  ball_in_box(const Coefficient<dim> &inside, const Coefficient<dim> &outside)
  {
    return Coefficient<dim>::from_level_set(
      [](Point<dim> p) {
        for (unsigned int i = 0; i < dim; ++i)
          p[i] -= 0.49 + 0.01 * i;
        return p.square() - 0.09;
      },
      inside, outside);
  }
} // namespace DoGIP::tests

#endif

#ifndef dogip_internal_problems_steady_heat_h
#define dogip_internal_problems_steady_heat_h

#include <dogip/problems/elastic_problem.h>

#include "problems/heat_system.h"

// The steady solution of a problem that may be nonlinear. All functions are collective.

namespace DoGIP::internal
{
  /**
   * The steady solution at t = 0, to a @p tolerance relative to its range. The system is left
   * linearised at it. If the iteration fails from the @p guess, it starts again from the default
   * one.
   * @throws ExcNoConvergence, which names a thermal runaway.
   */
  template <int dim>
  DistributedVector<double>
  find_steady_state(HeatSystem<dim>                 &system,
                    const DistributedVector<double> &guess,
                    double                           tolerance);

  /**
   * Linearise a nonlinear problem at its steady solution, so that one linear solve gives that. A
   * linear one stays as it is.
   * @param solution The first guess, which may be empty, and then the solution.
   * @throws ExcInvalidInput if the data depend on the time.
   */
  template <int dim>
  void
  linearize_at_solution(DiscreteHeatProblem<dim>  &discrete,
                        DistributedVector<double> &solution,
                        double                     tolerance);

  /** An elastic problem is linear. */
  template <int dim>
  void
  linearize_at_solution(DiscreteElasticProblem<dim> & /*discrete*/,
                        DistributedVector<double> & /*solution*/,
                        double /*tolerance*/)
  {}
} // namespace DoGIP::internal

#endif

#ifndef dogip_drivers_steady_h
#define dogip_drivers_steady_h

#include <dogip/problems/modal_problem.h>

namespace DoGIP
{
  /**
   * Solve for the steady temperature on a mesh of the body. A nonlinear problem is iterated to the
   * tolerance of the solver. Collective.
   *
   * @throws ExcInvalidInput if the problem does not fit the mesh, or has no solution.
   * @throws ExcNoConvergence if CG or the nonlinear iteration fails, as in a thermal runaway.
   */
  template <int dim>
  HeatResult<dim>
  solve(const HeatProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options = {});

  /** Solve for the displacement on a mesh of the body. Collective. It throws as the solve() of a
   * HeatProblem does. */
  template <int dim>
  ElasticResult<dim>
  solve(const ElasticProblem<dim> &problem,
        const Mesh<dim>           &mesh,
        const ProblemOptions      &options = {});

  /**
   * Find the lowest modes on a mesh of the body, by Anasazi's LOBPCG with the multigrid.
   * Collective.
   *
   * @throws ExcInvalidInput if the body has no mass, or the mesh has fewer DoFs than modes are
   * asked for.
   * @throws ExcNoConvergence if the iteration fails.
   */
  template <int dim>
  ModalResult<dim>
  solve(const ModalProblem<dim> &problem,
        const Mesh<dim>         &mesh,
        const ProblemOptions    &options = {});
} // namespace DoGIP

#endif

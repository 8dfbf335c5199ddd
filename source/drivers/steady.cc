#include <dogip/drivers/steady.h>

#include "drivers/steady_solve.h"
#include "problems/discrete_modes.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. Discretise a problem as the class @p Discrete does, solve it once, and
       * evaluate the solution. */
      template <typename Discrete, typename Stated, int dim>
      auto
      solve_steady(const Stated &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
      {
        SteadySolves<Discrete, dim> solves;
        return solves.solve(solves.discretize(problem, mesh, options), true);
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  HeatResult<dim>
  solve(const HeatProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::solve_steady<DiscreteHeatProblem<dim>>(problem, mesh, options);
  }

  template <int dim>
  ElasticResult<dim>
  solve(const ElasticProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::solve_steady<DiscreteElasticProblem<dim>>(problem, mesh, options);
  }

  template <int dim>
  ModalResult<dim>
  solve(const ModalProblem<dim> &problem, const Mesh<dim> &mesh, const ProblemOptions &options)
  {
    return internal::DiscreteModes<dim>(problem, mesh, options).solve();
  }

  template ModalResult<2>
  solve(const ModalProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template ModalResult<3>
  solve(const ModalProblem<3> &, const Mesh<3> &, const ProblemOptions &);
  template HeatResult<2>
  solve(const HeatProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template HeatResult<3>
  solve(const HeatProblem<3> &, const Mesh<3> &, const ProblemOptions &);
  template ElasticResult<2>
  solve(const ElasticProblem<2> &, const Mesh<2> &, const ProblemOptions &);
  template ElasticResult<3>
  solve(const ElasticProblem<3> &, const Mesh<3> &, const ProblemOptions &);
} // namespace DoGIP

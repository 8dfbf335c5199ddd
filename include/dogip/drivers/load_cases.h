#ifndef dogip_drivers_load_cases_h
#define dogip_drivers_load_cases_h

#include <dogip/problems/elastic_problem.h>
#include <dogip/problems/heat_problem.h>

namespace DoGIP
{
  /** Named problems for one body, which differ in their loads and in the values at their supports.
   * Make them as copies of one. */
  template <typename Stated>
  using LoadCases = std::vector<std::pair<std::string, Stated>>;

  /**
   * Solve steady load cases with one operator and one preconditioner. A nonlinear case gets its
   * own. Collective.
   *
   * @return The results, in the order of the cases.
   * @throws ExcInvalidInput with the name of a case whose material, film coefficients or held faces
   * are not those of the first.
   */
  template <int dim>
  std::vector<HeatResult<dim>>
  solve_load_cases(const LoadCases<HeatProblem<dim>> &cases,
                   const Mesh<dim>                   &mesh,
                   const ProblemOptions              &options = {});

  /** Solve the load cases of an elastic body, as those of a HeatProblem are. Each may have a
   * temperature of its own. */
  template <int dim>
  std::vector<ElasticResult<dim>>
  solve_load_cases(const LoadCases<ElasticProblem<dim>> &cases,
                   const Mesh<dim>                      &mesh,
                   const ProblemOptions                 &options = {});
} // namespace DoGIP

#endif

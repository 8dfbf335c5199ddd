#ifndef dogip_drivers_accuracy_h
#define dogip_drivers_accuracy_h

#include <dogip/problems/modal_problem.h>
#include <dogip/triangulation/adaptive_mesh.h>

namespace DoGIP
{
  /** One round of solving and estimating. */
  struct Cycle
  {
    /** The cells of its mesh. */
    std::uint64_t n_cells;

    /** The DoFs of its result. */
    std::uint64_t n_dofs;

    /** The degree of its result. */
    unsigned int degree;

    /** The energy of its result. */
    double energy;

    /** The time that it took, with the refinement before it. */
    double seconds;
  };

  /** A HeatResult, an ElasticResult or a ModalResult with the errors of its figures against the
   * exact solution. doc/accuracy.md says what they cover. */
  template <typename ResultType>
  struct Estimate
  {
    /** The result. */
    ResultType values;

    /** For each of its figures the estimated absolute error, which is infinite where the exact
     * figure is. The other members mean nothing. */
    ResultType errors;

    /** A sentence with the place for each figure that is infinite. */
    std::vector<std::string> singularities;

    /** The rounds that led to the result. */
    std::vector<Cycle> cycles;

    /** Why an accuracy was not reached, and what can help. It is empty if it was reached, or not
     * asked for. */
    std::string shortfall;
  };

  /** What solve_to_accuracy() aims at. */
  struct AccuracyOptions
  {
    /**
     * The bound on the relative errors: of the energy or an eigenvalue to itself, of a flux or a
     * reaction to the largest of them, of u to its range, and of a displacement or a stress to its
     * largest component. It holds for those figures, at probes and on reported groups, as far as
     * they are finite.
     */
    double accuracy = 1e-3;

    /** Whether the result must have ProblemOptions::degree. Otherwise the degree is chosen. */
    bool keeps_degree = false;

    /** The refinement stops before a mesh with about so many DoFs. With zero, the memory decides.
     */
    double max_dofs = 0;
  };

  /**
   * Solve a problem on the present mesh, and estimate the error of each figure and of each cell.
   * The estimate compares three successive degrees, so the result has at least the degree 3.
   * Collective. It throws as solve() does.
   */
  template <int dim>
  Estimate<HeatResult<dim>>
  estimate(const HeatProblem<dim>  &problem,
           const AdaptiveMesh<dim> &mesh,
           const ProblemOptions    &options = {});

  /** Solve an elastic problem on the present mesh, and estimate its errors as those of a
   * HeatProblem are. */
  template <int dim>
  Estimate<ElasticResult<dim>>
  estimate(const ElasticProblem<dim> &problem,
           const AdaptiveMesh<dim>   &mesh,
           const ProblemOptions      &options = {});

  /** Find the modes on the present mesh, and estimate the errors of their eigenvalues and
   * frequencies. */
  template <int dim>
  Estimate<ModalResult<dim>>
  estimate(const ModalProblem<dim> &problem,
           const AdaptiveMesh<dim> &mesh,
           const ProblemOptions    &options = {});

  /**
   * Refine the mesh until the estimated errors meet an accuracy. The tolerances of the solver and
   * of the integration follow from that, in place of those in the @p options. If it cannot be
   * reached, the last result comes with an Estimate::shortfall, and the @p mesh may be one
   * refinement ahead of it. Collective.
   */
  template <int dim>
  Estimate<HeatResult<dim>>
  solve_to_accuracy(const HeatProblem<dim> &problem,
                    AdaptiveMesh<dim>      &mesh,
                    const AccuracyOptions  &goal,
                    const ProblemOptions   &options = {});

  /** Refine the mesh of an elastic problem to an accuracy, as that of a HeatProblem is. */
  template <int dim>
  Estimate<ElasticResult<dim>>
  solve_to_accuracy(const ElasticProblem<dim> &problem,
                    AdaptiveMesh<dim>         &mesh,
                    const AccuracyOptions     &goal,
                    const ProblemOptions      &options = {});

  /** Refine the mesh until all eigenvalues meet an accuracy. */
  template <int dim>
  Estimate<ModalResult<dim>>
  solve_to_accuracy(const ModalProblem<dim> &problem,
                    AdaptiveMesh<dim>       &mesh,
                    const AccuracyOptions   &goal,
                    const ProblemOptions    &options = {});
} // namespace DoGIP

#endif

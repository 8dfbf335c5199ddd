#ifndef dogip_problems_modal_problem_h
#define dogip_problems_modal_problem_h

#include <dogip/problems/elastic_problem.h>
#include <dogip/problems/heat_problem.h>

namespace DoGIP
{
  /**
   * The lowest modes of a body: of K x = λ M x with the mass matrix of ElasticProblem::density, or
   * of -∇·(M∇u) + c u = λ C u. Loads and the values of supports have no effect.
   * SolverOptions::tolerance bounds the relative error of the eigenvalues.
   * @code
   * bracket.density   = 7.85e-9;
   * const auto result = DoGIP::solve(DoGIP::ModalProblem<3>{bracket, 6}, mesh);
   * @endcode
   */
  template <int dim>
  struct ModalProblem
  {
    /** The body, with its material and its supports. */
    std::variant<ElasticProblem<dim>, HeatProblem<dim>> body;

    /** The number of modes, those of the free rigid motions included. */
    unsigned int n_modes = 1;
  };

  /** The modes of a ModalProblem. Result::solution is the last of them, and Result::energy its
   * eigenvalue. */
  template <int dim>
  struct ModalResult : Result<dim>
  {
    /** Write all modes for ParaView, as `mode_1` and so on. Collective. */
    void
    write_vtu(const std::string &path) const;

    /** The eigenvalues in rising order. Each free rigid motion has a zero. */
    std::vector<double> eigenvalues;

    /** √λ/2π for each, in cycles per time. */
    std::vector<double> frequencies;

    /** The modes, with xᵀ M x = 1. Their signs do not depend on the number of ranks. */
    std::vector<dealii::LinearAlgebra::distributed::Vector<double>> modes;

    /** For each mode and each of its components, (∫ ρ x)². Over all modes that sums to about the
     * mass. */
    std::vector<std::vector<double>> effective_masses;

    /** The integral of the density or of the capacity. */
    double mass = 0;
  };
} // namespace DoGIP

#endif

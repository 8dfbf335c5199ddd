#ifndef dogip_internal_homogenization_cell_problems_h
#define dogip_internal_homogenization_cell_problems_h

#include "operators/operator_state.h"
#include <dogip/solvers/solver.h>

namespace DoGIP::internal
{
  /** For each component of a potential, its mean gradient. */
  using MeanGradient = std::array<Position, 3>;

  /** The periodic boundary conditions of a box, for potentials with any number of components. */
  template <int dim>
  class PeriodicCell
  {
  public:
    /** Collective. Set up the periodic constraints. The DoFHandler is a scalar one. */
    PeriodicCell(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &dof_handler);

    /** The constraints of potentials with this mean gradient. */
    std::vector<ConstraintLine>
    lines(unsigned int n_components, const MeanGradient &gradient = {}) const;

    /** Collective. The DoFs of potentials with this number of components. */
    std::shared_ptr<const Discretization>
    discretize(unsigned int n_components) const;

  private:
    const dealii::Mapping<dim>    &mapping;
    const dealii::DoFHandler<dim> &dof_handler;
    /**
     * For each axis i, the constraints of scalar potentials with the mean gradient e_i. These sets
     * differ in their inhomogeneities only.
     */
    std::array<std::vector<ConstraintLine>, dim> unit_lines;
  };

  /**
   * The cell problems of homogenization: for each given mean gradient, find the potential of least
   * energy on a PeriodicCell. All functions are collective.
   */
  template <int dim>
  class CellProblems
  {
  public:
    /** Integrate the coefficients. The potentials start as linear functions. */
    CellProblems(const PeriodicCell<dim>                     &cell,
                 const std::shared_ptr<const Discretization> &discretization,
                 const Terms                                 &terms,
                 std::vector<MeanGradient>                    gradients,
                 const OperatorOptions                       &options);

    /**
     * Minimise the energies of the potentials by CG. With @p may_stop_early, it is no error if CG
     * does not converge.
     */
    void
    solve(SolverOptions options, SolverReport &total, bool may_stop_early = false);

    /** By rows, the mean of a(u_i, u_j) with the first @p n_summands of the operator. */
    std::vector<double>
    mean_energies(unsigned int n_summands = max_summands) const;

    /** The linear function with a mean gradient, which is zero at the centre of the box. */
    DistributedVector<double>
    linear_function(const MeanGradient &gradient) const;

    const std::shared_ptr<const OperatorState<double>> state;
    const std::vector<MeanGradient>                    gradients;
    std::vector<DistributedVector<double>>             potentials;
    /** The volume of the periodic box. */
    double volume = 1;

  private:
    const PeriodicCell<dim> &cell;
    /** The positions of the owned nodes, relative to the centre of the box. */
    std::vector<Position> positions;
  };
} // namespace DoGIP::internal

#endif

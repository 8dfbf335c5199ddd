#ifndef dogip_results_fluxes_h
#define dogip_results_fluxes_h

#include <dogip/fe/boundary_values.h>
#include <dogip/operators/operator.h>

namespace DoGIP
{
  /** What flows where in a solution. */
  struct Balance
  {
    /**
     * ∫ M∇u·n for each boundary id with a condition, so that inflow is positive. Together with the
     * source and the reaction they add up to zero, to the solver's tolerance.
     */
    std::map<dealii::types::boundary_id, double> fluxes;
    /** The inflow at constraints that belong to no id, such as hanging nodes beside a Dirichlet
     * boundary. */
    double other_flux = 0;
    /** ∫ M∇u·∇u + c u², without the Robin term. */
    double energy = 0;
    /** The least value in the material, also between the nodes. */
    double lowest = 0;

    /** The greatest value in the material. */
    double highest = 0;
  };

  /**
   * The balance of a solution, for the load, the Dirichlet values and the pins that it was solved
   * with. The flux through a Dirichlet id is the sum of the residual over its DoFs. A DoF that
   * several of them share counts for a pin, or else the lowest id, which also gave it its value.
   * Collective.
   */
  template <int dim>
  Balance
  compute_balance(const Operator<dim>                      &matrix,
                  const typename Operator<dim>::VectorType &solution,
                  const Load<dim>                          &load,
                  const BoundaryValues<dim>                &values,
                  const Pins<dim>                          &pins = {});

  /** The mean of -M∇u on each locally owned cell, by active_cell_index(), for OutputFields.
   * Collective. */
  template <int dim>
  std::vector<dealii::Tensor<1, dim>>
  compute_cell_fluxes(const Operator<dim>                      &matrix,
                      const typename Operator<dim>::VectorType &solution);
} // namespace DoGIP

#endif

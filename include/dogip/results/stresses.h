#ifndef dogip_results_stresses_h
#define dogip_results_stresses_h

#include <dogip/fe/boundary_values.h>
#include <dogip/operators/elastic_operator.h>
#include <dogip/results/vtu_output.h>

namespace DoGIP
{
  /**
   * The stresses of a displacement. The vectors suit OutputFields::functions. They are continuous,
   * and so blur a border between two materials, which compute_stress_fields() keeps sharp.
   */
  template <int dim>
  struct Stresses
  {
    /** The mean over the cells at each node, in ParaView's order xx, yy, zz, xy, yz, xz, also in
     * 2D. */
    dealii::LinearAlgebra::distributed::Vector<double> stress;
    /** The von Mises stress of that mean. */
    dealii::LinearAlgebra::distributed::Vector<double> von_mises;
    /** The greatest von Mises stress in the material, also between the nodes. */
    double greatest = 0;
    /** Where it is. */
    dealii::Point<dim> place;
  };

  /** Without @p with_fields, the vectors stay empty. Collective. */
  template <int dim>
  Stresses<dim>
  compute_stresses(const ElasticOperator<dim>               &matrix,
                   const typename Operator<dim>::VectorType &solution,
                   bool                                      with_fields = true);

  /**
   * The fields `stress`, `strain`, `principal_stresses` and `von_mises` for
   * OutputFields::piecewise. At each node they are means over the cells that have the same
   * stiffness there, so they jump where the material does. Nodes in a hole have the stress of the
   * surface near them. Collective.
   */
  template <int dim>
  PiecewiseFields
  compute_stress_fields(const ElasticOperator<dim>               &matrix,
                        const typename Operator<dim>::VectorType &solution);

  /**
   * The force that each support puts on the body, for the load, the supports and the pins that the
   * solution was solved with. It is the sum of the residual, as in compute_balance(), and zero for
   * a free component. Collective.
   */
  template <int dim>
  std::map<dealii::types::boundary_id, dealii::Tensor<1, dim>>
  compute_reactions(const ElasticOperator<dim>               &matrix,
                    const typename Operator<dim>::VectorType &solution,
                    const ElasticLoad<dim>                   &load,
                    const Supports<dim>                      &supports,
                    const Pins<dim>                          &pins = {});
} // namespace DoGIP

#endif

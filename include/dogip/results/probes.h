#ifndef dogip_results_probes_h
#define dogip_results_probes_h

#include <dogip/operators/operator.h>

namespace DoGIP
{
  namespace internal
  {
    struct ProbePlace;
  }

  /**
   * Evaluates the solutions of an Operator at points. It finds their cells once, in one pass over
   * the mesh. All functions are collective, and all ranks give the same points and get all results.
   */
  template <int dim>
  class Probes
  {
  public:
    /** The usual vector. */
    using VectorType = typename Operator<dim>::VectorType;

    /**
     * With @p has_curved_boundary, as where Mesh::geometry_error is not zero, a point may miss the
     * mesh by as much as its faces can miss a curved surface. It then gets the nearest value.
     *
     * @throws ExcInvalidInput with the distance of a point that lies outside, or in a hole.
     */
    Probes(const Operator<dim>                   &matrix,
           const std::vector<dealii::Point<dim>> &points,
           bool                                   has_curved_boundary = false);

    /** Keep the points, and take the coefficients of another operator on the same DoFs, with the
     * same holes. */
    void
    reinit(const Operator<dim> &matrix);

    /** For each point, the components of a solution. */
    std::vector<std::vector<double>>
    values(const VectorType &solution) const;

    /** For each point -M∇u, or for an ElasticOperator the stress in the order of VoigtMatrix. On a
     * face it is that of one of the cells. */
    std::vector<std::vector<double>>
    fluxes(const VectorType &solution) const;

    /** For each point the von Mises stress of an ElasticOperator's solution. In plane strain it
     * includes the stress across the plane. */
    std::vector<double>
    von_mises_stresses(const VectorType &solution) const;

  private:
    std::shared_ptr<const internal::OperatorState<double>> state;
    /** Where the values are taken, and where the gradients are. */
    std::shared_ptr<const std::vector<internal::ProbePlace>> places, gradient_places;
  };
} // namespace DoGIP

#endif

#ifndef dogip_operators_decomposition_h
#define dogip_operators_decomposition_h

#include <dogip/base/exceptions.h>
#include <dogip/base/types.h>
#include <dogip/coefficients/coefficient.h>
#include <dogip/integration/integration_control.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace DoGIP
{
  namespace internal
  {
    template <int dim>
    class NodalWeights;
  }

  /** The two bilinear forms that the DoGIP paper treats, on elements of degree k. */
  enum class BilinearForm
  {
    /** ∫ c u v. The double grid has the degree 2k. */
    projection,
    /** ∫ M∇u·∇v. The double grid has the degree 2k - 2. */
    diffusion
  };

  /**
   * The factors of DoGIP as explicit matrices, to study the method or to build on it. For products,
   * Operator is much faster and leaner. No constraints are applied here.
   */
  template <int dim>
  class Decomposition
  {
  public:
    /** The DoFHandler must outlive this object. The paper's double grid is equispaced. */
    Decomposition(const dealii::Mapping<dim>    &mapping,
                  const dealii::DoFHandler<dim> &dof_handler,
                  BilinearForm                   form,
                  const Coefficient<dim>        &coefficient,
                  NodeFamily                     double_grid = NodeFamily::recursive,
                  const IntegrationControl      &control     = {});

    /** The nodes of the double grid on the reference cell. */
    std::vector<dealii::Point<dim>>
    double_grid_points() const;

    /**
     * B̂, with a column per shape function. Its row j holds their values at the node j of the double
     * grid. For diffusion, its row j dim + r holds their derivatives along the reference axis r.
     */
    const dealii::FullMatrix<double> &
    reference_matrix() const;

    /**
     * The diagonal blocks of A_T, one per node of the double grid, of size 1 for the projection and
     * dim for diffusion. They include the geometry, so that B̂ᵀA_TB̂ is the cell's matrix.
     */
    std::vector<dealii::FullMatrix<double>>
    cell_weights(const typename dealii::Triangulation<dim>::cell_iterator &cell) const;

    /**
     * The global factors of A = Bᵀ A^DoGIP B. Collective.
     *
     * For the projection the double grid is continuous: cells share the weights of shared nodes,
     * and A^DoGIP is diagonal. For diffusion it is discontinuous, B holds gradients in space, and
     * A^DoGIP is block diagonal, or diagonal for a scalar coefficient. A curved cell contributes B̂
     * and A_T.
     */
    void
    compute_global_factors(dealii::TrilinosWrappers::SparseMatrix &interpolation,
                           dealii::TrilinosWrappers::SparseMatrix &weights) const;

  private:
    const dealii::DoFHandler<dim>               *dof_handler;
    BilinearForm                                 form;
    std::shared_ptr<internal::NodalWeights<dim>> nodal_weights;
    dealii::FullMatrix<double>                   reference;
  };
} // namespace DoGIP

#endif

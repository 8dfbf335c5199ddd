#ifndef dogip_fe_fe_simplex_lagrange_h
#define dogip_fe_fe_simplex_lagrange_h

#include <dogip/base/exceptions.h>
#include <dogip/base/types.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_simplex_p.h>

namespace DoGIP
{
  /**
   * Continuous Lagrange elements of degree 1 to 8 on triangles and 1 to 6 on tetrahedra. Up to
   * degree 2 they equal FE_SimplexP.
   *
   * @code
   * DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<3>(4));
   * DoFRenumbering::Cuthill_McKee(dof_handler);
   * DoGIP::make_conforming(dof_handler);
   * @endcode
   *
   * FEValues, DoFTools, VectorTools::interpolate() and VectorTools::integrate_difference() then
   * work as usual, and so does VectorTools::project() on a serial mesh. These parts of deal.II do
   * not, above degree 2:
   *
   * | deal.II | Use instead |
   * | --- | --- |
   * | DoFHandler::distribute_dofs() or DoFRenumbering alone | make_conforming() after them |
   * | VectorTools::interpolate_boundary_values() | DoGIP::interpolate_boundary_values() |
   * | QGaussSimplex with more than 4 points | QGaussJacobiSimplex |
   * | DataOut::build_patches() on tetrahedra | write_vtu() |
   *
   * From deal.II 9.6 on, VectorTools::project() has the limits of MatrixFree: it takes only
   * deal.II's own quadratures, such as QWitherdenVincentSimplex, and aborts above degree 3. Project
   * with an Operator that has only a reaction instead.
   *
   * At any degree, DoFTools::make_periodicity_constraints() is wrong on simplices; use
   * DoGIP::make_periodicity_constraints(). Hanging nodes work on triangles, but in deal.II 9.4 the
   * KellyErrorEstimator crashes on them, and coarsening throws.
   *
   * For elasticity, put dim of them in an FESystem; the debug library of deal.II 9.4 refuses that
   * on tetrahedra above degree 2. In deal.II 9.4 a face's get_dof_indices() gives the right set of
   * DoFs, but not their order.
   */
  template <int dim>
  class FE_SimplexLagrange : public dealii::FE_SimplexPoly<dim>
  {
  public:
    /** @throws ExcInvalidInput if the degree is 0 or above max_degree(). */
    explicit FE_SimplexLagrange(unsigned int degree, NodeFamily nodes = NodeFamily::recursive);

    /** @name The interface of FiniteElement */
    /** @{ */
    /** See dealii::FiniteElement. */
    std::string
    get_name() const override;

    std::unique_ptr<dealii::FiniteElement<dim>>
    clone() const override;

    bool
    has_support_on_face(unsigned int shape_index, unsigned int face) const override;

    bool
    hp_constraints_are_implemented() const override;

    void
    get_interpolation_matrix(const dealii::FiniteElement<dim> &source,
                             dealii::FullMatrix<double>       &matrix) const override;

    dealii::FiniteElementDomination::Domination
    compare_for_domination(const dealii::FiniteElement<dim> &other,
                           unsigned int                      codim = 0) const override;
    /** @} */

  private:
    void
    set_hanging_node_constraints();

    void
    set_transfer_matrices();

    void
    set_orientation_tables();

    NodeFamily family;
  };

  /**
   * Make neighbouring cells agree on the order of the DoFs on their shared edges and faces, which
   * deal.II 9.4 does not do on simplices. Call it after DoFHandler::distribute_dofs() and after
   * each renumbering. It is harmless where nothing needs to be done, and Operator::reinit() throws
   * if it was forgotten.
   */
  template <int dim>
  void
  make_conforming(dealii::DoFHandler<dim> &dof_handler);

  /** DoFHandler::distribute_dofs(), followed by make_conforming(). The components of a node get
   * consecutive numbers. */
  template <int dim>
  void
  distribute_dofs(dealii::DoFHandler<dim> &dof_handler, const dealii::FiniteElement<dim> &fe);

  /**
   * Number the DoFs in the order in which an Operator visits the cells, and call make_conforming().
   * This speeds up vmult() on a mesh whose cells are in no local order, as mesh generators leave
   * them. The meshes of read_mesh() do not need it. It also gives the components of each node
   * consecutive numbers. Collective.
   */
  template <int dim>
  void
  renumber_for_locality(dealii::DoFHandler<dim> &dof_handler);
} // namespace DoGIP

#endif

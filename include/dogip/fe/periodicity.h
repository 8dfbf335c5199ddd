#ifndef dogip_fe_periodicity_h
#define dogip_fe_periodicity_h

#include <dogip/base/exceptions.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>

#include <set>

namespace DoGIP
{
  /**
   * Make functions periodic along the given axes of the box around the mesh, up to a linear part:
   * u(x + L e_i) = u(x) + L mean_gradient[i]. It stands in for
   * DoFTools::make_periodicity_constraints(), which is silently wrong on simplices.
   *
   * The mesh must have the same faces on opposite sides, as those of make_box_mesh() do. It needs
   * no periodic face pairs. Give all axes in one call. Dirichlet values that are set already stay
   * as they are. Every rank gets the DoFs of the low sides for a moment. Collective.
   *
   * @p constraints is made anew from the old lines and the new ones, and closed.
   */
  template <int dim>
  void
  make_periodicity_constraints(const dealii::Mapping<dim>        &mapping,
                               const dealii::DoFHandler<dim>     &dof_handler,
                               const std::set<unsigned int>      &axes,
                               dealii::AffineConstraints<double> &constraints,
                               const dealii::Tensor<1, dim>      &mean_gradient = {});
} // namespace DoGIP

#endif

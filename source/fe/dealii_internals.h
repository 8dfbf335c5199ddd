#ifndef dogip_internal_fe_dealii_internals_h
#define dogip_internal_fe_dealii_internals_h

#include <deal.II/base/scalar_polynomials_base.h>
#include <deal.II/dofs/dof_accessor.h>

// All that DoGIP does behind deal.II's back.

namespace DoGIP::internal
{
  /**
   * MatrixFree knows a simplex element only by its base class FE_SimplexPoly, whose constructor
   * takes no polynomials but BarycentricPolynomials. So ours are put in afterwards.
   */
  template <int dim>
  void
  replace_polynomials(const std::unique_ptr<dealii::ScalarPolynomialsBase<dim>> &member,
                      std::unique_ptr<dealii::ScalarPolynomialsBase<dim>>        polynomials)
  {
    const_cast<std::unique_ptr<dealii::ScalarPolynomialsBase<dim>> &>(member) =
      std::move(polynomials);
  }

#if !DEAL_II_VERSION_GTE(9, 5, 0)
  /** What get_dof_indices() returns for a cell. deal.II fills it anew after each numbering. */
  template <int dim>
  dealii::types::global_dof_index *
  cached_dof_indices(dealii::DoFHandler<dim>                                      &dof_handler,
                     const typename dealii::DoFHandler<dim>::active_cell_iterator &cell)
  {
    using Internals = dealii::internal::DoFAccessorImplementation::Implementation;
    return const_cast<dealii::types::global_dof_index *>(Internals::get_cache_ptr(
      &dof_handler, cell->level(), cell->index(), cell->get_fe().n_dofs_per_cell()));
  }
#endif
} // namespace DoGIP::internal

#endif

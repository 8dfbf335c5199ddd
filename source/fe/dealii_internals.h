#ifndef dogip_internal_fe_dealii_internals_h
#define dogip_internal_fe_dealii_internals_h

#include <deal.II/base/scalar_polynomials_base.h>
#include <deal.II/dofs/dof_accessor.h>

// Workarounds that write to data which deal.II does not offer for writing.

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
  /**
   * Write access to the cache from which get_dof_indices() reads a cell's DoFs. deal.II refills the
   * cache after each numbering, which undoes any change.
   */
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

#ifndef dogip_internal_fe_dealii_internals_h
#define dogip_internal_fe_dealii_internals_h

#include <deal.II/base/scalar_polynomials_base.h>
#include <deal.II/dofs/dof_accessor.h>
#include <dlfcn.h>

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

  /**
   * An FESystem copies 8 orientations from each row of its base's table for the DoFs on faces, and
   * so writes beyond its own, which has 6 for a triangle. The table holds only zeros. So it keeps
   * its memory, but claims to have no rows. The debug library checks all this, and is left to do
   * so.
   */
  inline void
  hide_rows(dealii::Table<2, int> &table)
  {
    struct Access : dealii::Table<2, int>
    {
      static dealii::TableIndices<2> &
      sizes(dealii::Table<2, int> &other)
      {
        return other.*&Access::table_size;
      }
    };
    Dl_info library{};
    dladdr(reinterpret_cast<void *>(&dealii::Utilities::dim_string), &library);
    if (library.dli_fname == nullptr ||
        std::string_view(library.dli_fname).find("ii.g.") == std::string_view::npos)
      Access::sizes(table)[0] = 0;
  }
#endif
} // namespace DoGIP::internal

#endif

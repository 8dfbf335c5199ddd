#include <dogip/fe/fe_simplex_lagrange.h>

#include <deal.II/dofs/dof_accessor.h>

#include "fe/cell_order.h"
#include "fe/element_basis.h"

namespace DoGIP
{
  template <int dim>
  void
  distribute_dofs(dealii::DoFHandler<dim> &dof_handler, const dealii::FiniteElement<dim> &fe)
  {
    dof_handler.distribute_dofs(fe);
    make_conforming(dof_handler);
  }

  template <int dim>
  void
  renumber_for_locality(dealii::DoFHandler<dim> &dof_handler)
  {
    std::vector<dealii::types::global_dof_index> dofs(
      internal::element_basis(dof_handler).nodes.size());
    const dealii::IndexSet                      &owned = dof_handler.locally_owned_dofs();
    std::vector<dealii::types::global_dof_index> numbers(owned.n_elements(),
                                                         dealii::numbers::invalid_dof_index);
    auto                                         next = owned.begin();
    for (const auto &cell : internal::ordered_cells(dof_handler))
      {
        cell->get_dof_indices(dofs);
        for (const dealii::types::global_dof_index dof : dofs)
          if (owned.is_element(dof))
            if (auto &number = numbers[owned.index_within_set(dof)];
                number == dealii::numbers::invalid_dof_index)
              number = *next++;
      }
    dof_handler.renumber_dofs(numbers);
    make_conforming(dof_handler);
  }

  template decltype(distribute_dofs<2>)       distribute_dofs<2>;
  template decltype(distribute_dofs<3>)       distribute_dofs<3>;
  template decltype(renumber_for_locality<2>) renumber_for_locality<2>;
  template decltype(renumber_for_locality<3>) renumber_for_locality<3>;
} // namespace DoGIP

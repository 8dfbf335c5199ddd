#include <dogip/fe/fe_simplex_lagrange.h>

#include <deal.II/dofs/dof_accessor.h>

#include "fe/cell_order.h"
#include "fe/edge_orientation.h"
#include "fe/element_basis.h"

namespace DoGIP
{
  template <int dim>
  void
  distribute_dofs(dealii::DoFHandler<dim> &dof_handler, const dealii::FiniteElement<dim> &fe)
  {
    // The ranks exchange their numbers cell by cell, so the edges must be oriented beforehand.
    const dealii::hp::FECollection<dim> elements(fe);
    internal::orient_edges_of_system(elements[0]);
    if (dof_handler.get_fe_collection() == elements) // Then it keeps its own copy.
      internal::orient_edges_of_system(dof_handler.get_fe());
    dof_handler.distribute_dofs(elements);
    make_conforming(dof_handler);
    // deal.II numbers the DoFs inside an edge or a face component by component.
    if (fe.n_components() > 1 && fe.degree > 2)
      renumber_for_locality(dof_handler);
  }

  template <int dim>
  void
  renumber_for_locality(dealii::DoFHandler<dim> &dof_handler)
  {
    const internal::ElementBasis                 element = internal::element_basis(dof_handler, 0);
    std::vector<dealii::types::global_dof_index> dofs(element.nodes.size()), by_node(dofs.size());
    const dealii::IndexSet                      &owned = dof_handler.locally_owned_dofs();
    std::vector<dealii::types::global_dof_index> numbers(owned.n_elements(),
                                                         dealii::numbers::invalid_dof_index);
    auto                                         next = owned.begin();
    for (const auto &cell : internal::ordered_cells(dof_handler))
      {
        cell->get_dof_indices(dofs);
        for (unsigned int i = 0; i < dofs.size(); ++i)
          by_node[element.n_components == 1 ? i : element.nodes[i] * dim + element.components[i]] =
            dofs[i];
        for (const dealii::types::global_dof_index dof : by_node)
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

#ifndef dogip_internal_fe_edge_orientation_h
#define dogip_internal_fe_edge_orientation_h

#include <deal.II/fe/fe.h>

#include "base/dealii_versions.h"

namespace DoGIP::internal
{
  /**
   * Give an FESystem the order of the DoFs on a reversed edge, from its base elements.
   * Before 9.7.1, deal.II does so only in 3D. A clone loses the order again, so pass the copy in an
   * hp::FECollection.
   */
  template <int dim>
  void
  orient_edges_of_system(const dealii::FiniteElement<dim> &fe)
  {
    struct Access : dealii::FiniteElement<dim>
    {
      static const std::vector<int> &
      shifts(const dealii::FiniteElement<dim> &element)
      {
        return element.*&Access::adjust_line_dof_index_for_line_orientation_table;
      }
    };
    if (!dealii_orients_dofs || fe.n_components() == 1)
      return;
    std::vector<int> shifts;
    for (unsigned int base = 0; base < fe.n_base_elements(); ++base)
      for (unsigned int copy = 0; copy < fe.element_multiplicity(base); ++copy)
        for (const int shift : Access::shifts(fe.base_element(base)))
          shifts.push_back(shift);
    if (shifts != Access::shifts(fe))
      const_cast<std::vector<int> &>(Access::shifts(fe)) = shifts;
  }
} // namespace DoGIP::internal

#endif

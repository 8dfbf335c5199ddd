#ifndef dogip_internal_fe_components_h
#define dogip_internal_fe_components_h

#include <deal.II/base/index_set.h>

namespace DoGIP::internal
{
  /** The DoFs of some nodes, each of which has @p n_components in a row. */
  inline dealii::IndexSet
  dofs_of_nodes(const dealii::IndexSet &nodes, const unsigned int n_components)
  {
    return n_components == 1 ? nodes :
                               nodes.tensor_product(dealii::complete_index_set(n_components));
  }
} // namespace DoGIP::internal

#endif

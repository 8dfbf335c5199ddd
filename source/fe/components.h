#ifndef dogip_internal_fe_components_h
#define dogip_internal_fe_components_h

#include <deal.II/base/index_set.h>

namespace DoGIP::internal
{
  /** Return the DoFs of some nodes, each of which has @p n_components consecutive DoFs. */
  inline dealii::IndexSet
  dofs_of_nodes(const dealii::IndexSet &nodes, const unsigned int n_components)
  {
    dealii::IndexSet dofs(nodes.size() * n_components);
    for (auto range = nodes.begin_intervals(); range != nodes.end_intervals(); ++range)
      dofs.add_range(*range->begin() * n_components, (range->last() + 1) * n_components);
    dofs.compress();
    return dofs;
  }

  /** Return the nodes of some DoFs, where each node has @p n_components consecutive DoFs. */
  inline dealii::IndexSet
  nodes_of_dofs(const dealii::IndexSet &dofs, const unsigned int n_components)
  {
    dealii::IndexSet nodes(dofs.size() / n_components);
    for (auto range = dofs.begin_intervals(); range != dofs.end_intervals(); ++range)
      nodes.add_range(*range->begin() / n_components, range->last() / n_components + 1);
    nodes.compress();
    return nodes;
  }
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fe_cell_order_h
#define dogip_internal_fe_cell_order_h

#include <deal.II/dofs/dof_handler.h>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** The indices of the points, at least one, in the order in which a Hilbert curve visits them. */
  std::vector<unsigned int>
  hilbert_order(unsigned int dim, const std::vector<Position> &points);

  /**
   * The locally owned cells, ordered so that successive ones tend to share DoFs. The mesh's own
   * order is kept if it is good enough. Otherwise the cells follow a Hilbert curve.
   */
  template <int dim>
  std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator>
  ordered_cells(const dealii::DoFHandler<dim> &dof_handler);
} // namespace DoGIP::internal

#endif

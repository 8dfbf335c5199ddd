#ifndef dogip_internal_triangulation_solution_transfer_h
#define dogip_internal_triangulation_solution_transfer_h

#include "triangulation/adaptive_state.h"

namespace DoGIP::internal
{
  /** Collective. See AdaptiveMesh::transfer(). */
  template <int dim>
  void
  transfer_solution(const AdaptiveState<dim>                                 &state,
                    const dealii::DoFHandler<dim>                            &old_dof_handler,
                    const dealii::LinearAlgebra::distributed::Vector<double> &old_solution,
                    const dealii::DoFHandler<dim>                            &new_dof_handler,
                    dealii::LinearAlgebra::distributed::Vector<double>       &new_solution);
} // namespace DoGIP::internal

#endif

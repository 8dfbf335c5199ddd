#ifndef dogip_internal_solvers_multigrid_regularization_h
#define dogip_internal_solvers_multigrid_regularization_h

#include "operators/cell_operator.h"
#include "solvers/analysis/null_space.h"
#include "solvers/policy/plan.h"

namespace DoGIP::internal
{
  /** Collective. Raise the diagonal of the last level, so that its matrix is regular. */
  inline void
  regularize(const CellOperator<double> &cell_operator,
             const Regularization       &plan,
             std::vector<double>        &diagonal)
  {
    const DoFLayout &layout = cell_operator.layout();
    if (plan.null_modes == NullModes::rigid_motions)
      {
        const double spring = plan.spring_for(layout.partitioner->size(), layout.basis->dim);
        for (double &entry : diagonal)
          entry *= 1 + spring;
      }
    else
      // Doubling one entry of each part that floats leaves the solution for a compatible right-hand
      // side a solution.
      for (const GlobalIndex root : floating_parts(layout, cell_operator.weights, diagonal).roots)
        if (layout.partitioner->in_local_range(root))
          diagonal[layout.partitioner->global_to_local(root)] *= 2;
    // The rows of DoFs in holes are empty.
    std::replace(diagonal.begin(), diagonal.end(), 0., 1.);
  }
} // namespace DoGIP::internal

#endif

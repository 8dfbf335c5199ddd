#ifndef dogip_internal_solvers_multigrid_factorized_level_h
#define dogip_internal_solvers_multigrid_factorized_level_h

#include "base/linear_map.h"
#include "operators/cell_operator.h"
#include "solvers/factors/dissection.h"
#include "solvers/policy/plan.h"

namespace DoGIP::internal
{
  /** Collective. Assemble @p factor times an operator, make it regular, and return its inverse. */
  LinearMap
  factorize_level(const CellOperator<double> &cell_operator,
                  double                      factor,
                  const Regularization       &regularization,
                  const Dissection           &dissection);
} // namespace DoGIP::internal

#endif

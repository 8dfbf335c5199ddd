#ifndef dogip_internal_operators_operator_rows_h
#define dogip_internal_operators_operator_rows_h

#include <dogip/operators/operator.h>

#include "operators/sparse_rows.h"

namespace DoGIP::internal
{
  /** Collective. This rank's part of an operator's matrix. */
  template <int dim, typename Number>
  OwnedRows
  assemble_owned_rows(const Operator<dim, Number> &matrix);
} // namespace DoGIP::internal

#endif

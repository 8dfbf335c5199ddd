#include "operators/operator_rows.h"

#include "operators/distributed_rows.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  template <int dim, typename Number>
  OwnedRows
  assemble_owned_rows(const Operator<dim, Number> &matrix)
  {
    const auto     &state = *OperatorAccess::state(matrix);
    Weights<double> weights;
    collectively(state.layout().communicator(),
                 [&] { weights = scaled_weights<double>(state.cell_operator.weights, 1); });
    const CellOperator<double> in_double(state.discretization->layout, std::move(weights));
    return sum_over_ranks(state.layout(), assemble_local_rows(in_double));
  }

  template OwnedRows
  assemble_owned_rows(const Operator<2, double> &);
  template OwnedRows
  assemble_owned_rows(const Operator<2, float> &);
  template OwnedRows
  assemble_owned_rows(const Operator<3, double> &);
  template OwnedRows
  assemble_owned_rows(const Operator<3, float> &);
} // namespace DoGIP::internal

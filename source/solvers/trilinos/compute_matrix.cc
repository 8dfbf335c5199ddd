#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "operators/operator_state.h"
#include "solvers/trilinos/distributed_matrix.h"

// The one member of Operator that needs Trilinos itself.

namespace DoGIP
{
  template <int dim, typename Number>
  void
  Operator<dim, Number>::compute_matrix(dealii::TrilinosWrappers::SparseMatrix &matrix) const
  {
    internal::Weights<double> weights;
    internal::collectively(get_mpi_communicator(), [&] {
      weights = internal::scaled_weights<double>(state->cell_operator.weights, 1);
    });
    const internal::CellOperator<double> in_double(state->discretization->layout,
                                                   std::move(weights));
    matrix.reinit(*internal::make_distributed_matrix(state->layout(),
                                                     internal::assemble_local_rows(in_double)));
  }

#define DOGIP_INSTANTIATE_MATRIX(...)                                                              \
  template void Operator<__VA_ARGS__>::compute_matrix(dealii::TrilinosWrappers::SparseMatrix &)    \
    const

  DOGIP_INSTANTIATE_MATRIX(2, double);
  DOGIP_INSTANTIATE_MATRIX(2, float);
  DOGIP_INSTANTIATE_MATRIX(3, double);
  DOGIP_INSTANTIATE_MATRIX(3, float);
} // namespace DoGIP

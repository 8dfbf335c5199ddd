#include "solvers/algebraic_multigrid.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

#include "operators/assembly.h"
#include "solvers/null_space.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Doubling one diagonal entry of each floating part makes the matrix regular, and leaves the
     * solution for a compatible right-hand side a solution.
     */
    void
    pin_floating_parts(const CellOperator<double> &cell_operator, SparseRows &rows)
    {
      const Partitioner &partitioner = *cell_operator.layout().partitioner;
      for (const GlobalIndex root :
           NullSpace(cell_operator.layout(), cell_operator.weights()).roots)
        if (partitioner.in_local_range(root) || partitioner.is_ghost_entry(root))
          {
            const std::uint32_t row = partitioner.global_to_local(root);
            for (std::size_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i)
              // A part with a single DoF has nothing but rounding errors on the diagonal.
              if (rows.columns[i] == row)
                rows.values[i] =
                  rows.starts[row + 1] - rows.starts[row] > 1 ? 2 * rows.values[i] : 1;
          }
    }

    Teuchos::ParameterList
    ml_parameters(const unsigned int degree, const int n_cycles)
    {
      Teuchos::ParameterList parameters;
      ML_Epetra::SetDefaults("SA", parameters);
      parameters.set("ML output", 0);
      parameters.set("aggregation: type", "Uncoupled");
      parameters.set("aggregation: threshold", degree == 1 ? 0.01 : 0.02);
      parameters.set("smoother: type", "Chebyshev");
      parameters.set("smoother: sweeps", 3);
      parameters.set("smoother: Chebyshev alpha", 10.);
      parameters.set("cycle applications", n_cycles);
      parameters.set("coarse: type", "Amesos-KLU");
      parameters.set("coarse: max size", 1000);
      parameters.set("initialize random seed", true);
      return parameters;
    }
  } // namespace

  struct AlgebraicMultigrid::Trilinos
  {
    std::unique_ptr<Epetra_CrsMatrix>                    matrix;
    std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle;
  };

  AlgebraicMultigrid::AlgebraicMultigrid(const CellOperator<double> &cell_operator,
                                         const double                factor,
                                         const unsigned int          n_cycles)
    : trilinos(std::make_unique<Trilinos>())
  {
    const DoFLayout &layout = cell_operator.layout();
    if (layout.partitioner->size() == 0)
      return;
    SparseRows rows = assemble_local_rows(cell_operator);
    for (double &value : rows.values)
      value *= factor;
    pin_floating_parts(cell_operator, rows);
    trilinos->matrix = make_epetra_matrix(layout, rows);
    rows             = {};
    trilinos->cycle  = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(
      *trilinos->matrix, ml_parameters(layout.basis->degree, n_cycles));
  }

  AlgebraicMultigrid::~AlgebraicMultigrid() = default;

  void
  AlgebraicMultigrid::apply(double *dst, const double *src) const
  {
    if (!trilinos->cycle)
      return;
    const Epetra_Map &map = trilinos->matrix->RowMap();
    // Epetra has no view of constant data.
    const Epetra_Vector argument(View, map, const_cast<double *>(src));
    Epetra_Vector       result(View, map, dst);
    const int           status = trilinos->cycle->ApplyInverse(argument, result);
    AssertThrow(status == 0, dealii::ExcMessage("Trilinos ML failed."));
  }

  void
  AlgebraicMultigrid::multiply(double *dst, const double *src) const
  {
    const Epetra_Map   &map = trilinos->matrix->RowMap();
    const Epetra_Vector argument(View, map, const_cast<double *>(src));
    Epetra_Vector       result(View, map, dst);
    const int           status = trilinos->matrix->Apply(argument, result);
    AssertThrow(status == 0, dealii::ExcMessage("Epetra's product failed."));
  }
} // namespace DoGIP::internal

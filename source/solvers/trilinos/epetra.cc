// The back end of Epetra and ML.

#include <deal.II/base/exceptions.h>

#include <AnasaziEpetraAdapter.hpp>
#include <BelosEpetraAdapter.hpp>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <ml_MultiLevelPreconditioner.h>

#include <numeric>

#include "solvers/trilinos/anasazi_lobpcg.h"
#include "solvers/trilinos/belos_cg.h"

namespace DoGIP::internal
{
  namespace
  {
    using Index = dealii::TrilinosWrappers::types::int_type;

    /** Epetra takes no null pointer, even on a rank without entries, and has no constant view. */
    Epetra_Vector
    view_of(const Epetra_Map &map, const double *values)
    {
      static double nothing = 0;
      return {View, map, values != nullptr ? const_cast<double *>(values) : &nothing};
    }

    void
    check(const int status)
    {
      AssertThrow(status == 0, dealii::ExcMessage("Trilinos failed with the code " +
                                                  std::to_string(status) + '.'));
    }
  } // namespace

  struct TrilinosMatrix::Objects
  {
    Epetra_Vector
    view(const double *values) const
    {
      return view_of(matrix->RowMap(), values);
    }

    std::unique_ptr<Epetra_CrsMatrix>                    matrix;
    std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle;
  };

  const char *const TrilinosMatrix::package = "Epetra";

  TrilinosMatrix::TrilinosMatrix(MPI_Comm                              communicator,
                                 const dealii::types::global_dof_index first_row,
                                 const OwnedRows                      &rows)
    : objects(std::make_unique<Objects>())
  {
    std::vector<Index> numbers(rows.size() + 1), columns;
    std::iota(numbers.begin(), numbers.end(), first_row);
    std::vector<int> lengths(rows.size() + 1);
    for (std::size_t row = 0; row < rows.size(); ++row)
      lengths[row] = rows.length(row);

    const Epetra_Map map(Index(-1), rows.size(), numbers.data(), 0, Epetra_MpiComm(communicator));
    objects->matrix = std::make_unique<Epetra_CrsMatrix>(Copy, map, lengths.data(), true);
    for (std::size_t row = 0; row < rows.size(); ++row)
      {
        columns.assign(rows.columns.data() + rows.starts[row],
                       rows.columns.data() + rows.starts[row + 1]);
        check(objects->matrix->InsertGlobalValues(
          numbers[row], lengths[row], rows.values.data() + rows.starts[row], columns.data()));
      }
    check(objects->matrix->FillComplete());
  }

  TrilinosMatrix::~TrilinosMatrix()
  {
    const std::lock_guard lock(trilinos_mutex());
    objects.reset();
  }

  void
  TrilinosMatrix::scale(const double *factors)
  {
    check(objects->matrix->LeftScale(objects->view(factors)));
    check(objects->matrix->RightScale(objects->view(factors)));
  }

  void
  TrilinosMatrix::multiply(double *dst, const double *src) const
  {
    Epetra_Vector result = objects->view(dst);
    check(objects->matrix->Apply(objects->view(src), result));
  }

  void
  TrilinosMatrix::build_multigrid(const AggregationSettings &settings)
  {
    Teuchos::ParameterList parameters;
    ML_Epetra::SetDefaults("SA", parameters);
    parameters.set("ML output", 0);
    // Where a rank's border cuts a stiff line, aggregates that end there would leave nodes out.
    parameters.set("aggregation: type", settings.is_anisotropic ? "MIS" : "Uncoupled");
    parameters.set("aggregation: threshold", settings.threshold);
    parameters.set("smoother: type", settings.is_cautious ? "symmetric Gauss-Seidel" : "Chebyshev");
    parameters.set("smoother: damping factor", AggregationSettings::damping);
    parameters.set("smoother: sweeps", AggregationSettings::n_sweeps);
    parameters.set("smoother: Chebyshev alpha", AggregationSettings::smoothing_range);
    parameters.set("cycle applications", settings.n_cycles);
    parameters.set("coarse: type", "Amesos-KLU");
    parameters.set("coarse: max size", settings.coarse_size);
    parameters.set("initialize random seed", true);
    parameters.set("PDE equations", settings.n_components);
    parameters.set("null space: type", "pre-computed");
    parameters.set("null space: dimension", settings.n_modes);
    parameters.set("null space: vectors", settings.modes);
    objects->cycle =
      std::make_unique<ML_Epetra::MultiLevelPreconditioner>(*objects->matrix, parameters);
  }

  void
  TrilinosMatrix::apply_multigrid(double *dst, const double *src) const
  {
    Epetra_Vector result = objects->view(dst);
    check(objects->cycle->ApplyInverse(objects->view(src), result));
  }

  void
  run_conjugate_gradients(MPI_Comm                communicator,
                          const int               n_owned,
                          const LinearMap        &matrix,
                          const LinearMap        &preconditioner,
                          double                 *solution,
                          const double           *rhs,
                          const IterationMonitor &monitor)
  {
    std::fill_n(solution, n_owned, 0.);
    const Epetra_Map map(Index(-1), n_owned, Index(0), Epetra_MpiComm(communicator));
    Epetra_Vector    result = view_of(map, solution);
    run_belos<Epetra_MultiVector>(matrix, preconditioner, result, view_of(map, rhs), monitor,
                                  [](const LinearMap &function, Epetra_MultiVector &dst,
                                     const Epetra_MultiVector &src) { function(dst[0], src[0]); });
  }

  void
  run_lobpcg(MPI_Comm              communicator,
             const int             n_owned,
             const BlockIteration &iteration,
             double               *vectors)
  {
    const Epetra_Map   map(Index(-1), n_owned, Index(0), Epetra_MpiComm(communicator));
    double             nothing = 0;
    Epetra_MultiVector columns(View, map, n_owned > 0 ? vectors : &nothing, n_owned,
                               iteration.block_size);
    run_anasazi(iteration, columns,
                [](const LinearMap &function, const int j, Epetra_MultiVector &dst,
                   const Epetra_MultiVector &src) { function(dst[j], src[j]); });
  }
} // namespace DoGIP::internal

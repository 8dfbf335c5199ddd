// The back end of Tpetra and MueLu.

#include <AnasaziTpetraAdapter.hpp>
#include <BelosTpetraAdapter.hpp>
#include <MueLu_CreateTpetraPreconditioner.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <numeric>

#include "solvers/trilinos/anasazi_lobpcg.h"
#include "solvers/trilinos/belos_cg.h"
#include "solvers/trilinos/muelu_coarse_solver.h"

namespace DoGIP::internal
{
  namespace
  {
    // The types of the indices and the node are those with which Trilinos was built.
    using Map        = Tpetra::Map<>;
    using Index      = Map::global_ordinal_type;
    using Vector     = Tpetra::MultiVector<double>;
    using Matrix     = Tpetra::CrsMatrix<double>;
    using Cycle      = Tpetra::Operator<double>;
    using MapPointer = Teuchos::RCP<const Map>;

    static_assert(
      std::is_same_v<Map::node_type::memory_space, Kokkos::HostSpace>,
      "DoGIP's vectors are in the host's memory, so Tpetra's default node must be too.");

    const auto unknown_size = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();

    Teuchos::RCP<const Teuchos::Comm<int>>
    wrap(MPI_Comm communicator)
    {
      return Teuchos::rcp(new Teuchos::MpiComm<int>(communicator));
    }

    /** Columns of @p n_owned entries each. Tpetra has no constant view. */
    Vector
    view_of(const MapPointer &map,
            const std::size_t n_owned,
            const double     *values,
            const int         n_columns = 1)
    {
      const Vector::dual_view_type::t_dev entries(const_cast<double *>(values), n_owned, n_columns);
      return {map, entries};
    }

    Teuchos::ParameterList
    muelu_parameters(const AggregationSettings &settings)
    {
      Teuchos::ParameterList parameters;
      parameters.set("verbosity", "none");
      parameters.set("number of equations", settings.n_components);
      parameters.set("aggregation: drop tol", settings.threshold);
      // CoarseSolver takes its place.
      parameters.set("coarse: type", "none");
      parameters.set("coarse: max size", settings.coarse_size);
      // An aggregate of few nodes has fewer DoFs than a body has rigid motions.
      parameters.set("rap: fix zero diagonals", true);

      parameters.set("smoother: type", settings.is_cautious ? "RELAXATION" : "CHEBYSHEV");
      Teuchos::ParameterList &smoother = parameters.sublist("smoother: params");
      if (settings.is_cautious)
        {
          smoother.set("relaxation: type", "Symmetric Gauss-Seidel");
          smoother.set("relaxation: sweeps", AggregationSettings::n_sweeps);
          smoother.set("relaxation: damping factor", AggregationSettings::damping);
        }
      else
        {
          smoother.set("chebyshev: degree", AggregationSettings::n_sweeps);
          smoother.set("chebyshev: ratio eigenvalue", AggregationSettings::smoothing_range);
        }
      return parameters;
    }
  } // namespace

  struct TrilinosMatrix::Objects
  {
    Vector
    view(const double *values, const int n_columns = 1) const
    {
      return view_of(matrix->getRowMap(), n_owned, values, n_columns);
    }

    MPI_Comm             communicator = MPI_COMM_NULL;
    std::size_t          n_owned      = 0;
    Teuchos::RCP<Matrix> matrix;
    Teuchos::RCP<Cycle>  cycle;
    int                  n_cycles = 0;
    std::vector<double>  residual;
  };

  const char *const TrilinosMatrix::package = "Tpetra";

  TrilinosMatrix::TrilinosMatrix(MPI_Comm                              communicator,
                                 const dealii::types::global_dof_index first_row,
                                 const OwnedRows                      &rows)
    : objects(std::make_unique<Objects>())
  {
    std::vector<Index> numbers(rows.size()), columns;
    std::iota(numbers.begin(), numbers.end(), first_row);
    std::vector<std::size_t> lengths(rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row)
      lengths[row] = rows.length(row);

    const MapPointer map(
      new Map(unknown_size, numbers.data(), numbers.size(), 0, wrap(communicator)));
    objects->communicator = communicator;
    objects->n_owned      = rows.size();
    objects->matrix = Teuchos::rcp(new Matrix(map, Teuchos::ArrayView<const std::size_t>(lengths)));
    for (std::size_t row = 0; row < rows.size(); ++row)
      {
        columns.assign(rows.columns.data() + rows.starts[row],
                       rows.columns.data() + rows.starts[row + 1]);
        objects->matrix->insertGlobalValues(numbers[row], columns.size(),
                                            rows.values.data() + rows.starts[row], columns.data());
      }
    objects->matrix->fillComplete();
  }

  TrilinosMatrix::~TrilinosMatrix()
  {
    const std::lock_guard lock(trilinos_mutex());
    // A static Solver outlives Kokkos, which would abort if its memory were freed then.
    if (!Kokkos::is_initialized())
      static_cast<void>(objects.release());
    objects.reset();
  }

  void
  TrilinosMatrix::scale(const double *factors)
  {
    const auto diagonal = objects->view(factors).getVector(0);
    objects->matrix->leftScale(*diagonal);
    objects->matrix->rightScale(*diagonal);
  }

  void
  TrilinosMatrix::multiply(double *dst, const double *src) const
  {
    Vector result = objects->view(dst);
    objects->matrix->apply(objects->view(src), result);
  }

  void
  TrilinosMatrix::build_multigrid(const AggregationSettings &settings)
  {
    Teuchos::ParameterList parameters = muelu_parameters(settings);
    parameters.sublist("user data")
      .set("Nullspace", Teuchos::rcp(new Vector(objects->view(settings.modes, settings.n_modes),
                                                Teuchos::Copy)));
    const auto cycle =
      MueLu::CreateTpetraPreconditioner(Teuchos::RCP<Cycle>(objects->matrix), parameters);

    using Solver   = CoarseSolver<Map::local_ordinal_type, Index, Map::node_type>;
    using Smoother = MueLu::SmootherBase<double, Map::local_ordinal_type, Index, Map::node_type>;
    const auto    hierarchy = cycle->GetHierarchy();
    MueLu::Level &coarsest  = *hierarchy->GetLevel(hierarchy->GetNumLevels() - 1);
    coarsest.Set("PreSmoother",
                 Teuchos::RCP<Smoother>(new Solver(
                   objects->communicator, *coarsest.Get<Teuchos::RCP<Solver::Matrix>>("A"))));

    objects->cycle    = cycle;
    objects->n_cycles = settings.n_cycles;
    objects->residual.resize(settings.n_cycles > 1 ? 2 * objects->n_owned : 0);
  }

  void
  TrilinosMatrix::apply_multigrid(double *dst, const double *src) const
  {
    Vector result = objects->view(dst);
    objects->cycle->apply(objects->view(src), result);
    for (int i = 1; i < objects->n_cycles; ++i)
      {
        Vector residual   = objects->view(objects->residual.data()),
               correction = objects->view(objects->residual.data() + objects->n_owned);
        std::copy_n(src, objects->n_owned, objects->residual.data());
        objects->matrix->apply(result, residual, Teuchos::NO_TRANS, -1, 1);
        objects->cycle->apply(residual, correction);
        result.update(1, correction, 1);
      }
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
    const MapPointer map(new Map(unknown_size, n_owned, 0, wrap(communicator)));
    Vector           result = view_of(map, n_owned, solution);
    run_belos(matrix, preconditioner, result, view_of(map, n_owned, rhs), monitor,
              [](const LinearMap &function, Vector &dst, const Vector &src) {
                function(dst.getDataNonConst(0).getRawPtr(), src.getData(0).getRawPtr());
              });
  }

  void
  run_lobpcg(MPI_Comm              communicator,
             const int             n_owned,
             const BlockIteration &iteration,
             double               *vectors)
  {
    const MapPointer map(new Map(unknown_size, n_owned, 0, wrap(communicator)));
    Vector           columns = view_of(map, n_owned, vectors, iteration.block_size);
    run_anasazi(iteration, columns,
                [](const LinearMap &function, const int j, Vector &dst, const Vector &src) {
                  function(dst.getDataNonConst(j).getRawPtr(), src.getData(j).getRawPtr());
                });
  }
} // namespace DoGIP::internal

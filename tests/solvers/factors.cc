#include <deal.II/fe/fe_system.h>

#include "operators/operator_state.h"
#include "solvers/analysis/rigid_motions.h"
#include "solvers/analysis/vector_operations.h"
#include "solvers/factors/sparse_factors.h"
#include "solvers/multigrid/bent_weights.h"
#include "solvers/multigrid/factorized_level.h"
#include "solvers/solving.h"

namespace DoGIP::tests
{
  namespace
  {
    /** A shell of steel: the unit cube, flattened to a @p thickness and bent about the y axis. */
    struct Shell
    {
      Shell(const unsigned int n_intervals,
            const unsigned int degree,
            const double       thickness,
            const bool         is_held = true)
        : triangulation(distributed_box<3>(n_intervals))
        , dof_handler(*triangulation)
        , mapping(2, [thickness](const Point<3> &p) {
          const double radius = 2 + thickness * p[2];
          return Point<3>(radius * std::sin(p[0] / 2), p[1], radius * std::cos(p[0] / 2));
        })
      {
        distribute_dofs(dof_handler, FESystem<3>(FE_SimplexLagrange<3>(degree), 3));
        Supports<3> supports;
        if (is_held)
          supports[0].fill(0.);
        matrix.reinit(mapping, dof_handler,
                      make_support_constraints<3>(mapping, dof_handler, supports), {210e9, 0.3});
      }

      Solved
      solve_for(const ElasticLoad<3> &load, const std::optional<double> factor_memory) const
      {
        SolverOptions options;
        options.factor_memory  = factor_memory;
        options.max_iterations = 5000;
        DistributedVector rhs;
        matrix.compute_rhs(rhs, load);
        Solved result;
        result.report = Solver<3>(matrix, options).solve(result.solution, rhs);
        return result;
      }

      const std::unique_ptr<Triangulation<3>> triangulation;
      DoFHandler<3>                           dof_handler;
      const WarpedMapping<3>                  mapping;
      ElasticOperator<3>                      matrix;
    };

    /** Random values, and zero on the constrained DoFs. */
    std::vector<double>
    random_free_vector(const internal::DoFLayout &layout, const unsigned int seed)
    {
      std::mt19937        engine(seed + layout.partitioner->this_mpi_process());
      std::vector<double> values(layout.n_owned, 0.);
      layout.for_owned_free([&](const std::uint32_t dof) {
        values[dof] = std::uniform_real_distribution(-1., 1.)(engine);
      });
      return values;
    }
  } // namespace

  TEST(solvers_factors, SolveAChainWhoseLinksLieOnDifferentRanks)
  {
    // Unit springs join the rows, and hold the first. A unit force on the last stretches each by 1.
    const int rank    = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD),
              n_ranks = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD), count = 50,
              n_rows = count * n_ranks, first = n_rows - count * (rank + 1);
    internal::SymmetricEntries entries;
    for (int row = rank; row < n_rows; row += n_ranks)
      {
        entries.add(row, row, 1);
        if (row > 0)
          {
            entries.add(row - 1, row - 1, 1);
            entries.add(row, row - 1, -1);
          }
      }
    std::vector<double> values(count, 0.);
    values.back() = rank == 0 ? 1 : 0;
    internal::SparseFactors(MPI_COMM_WORLD, {first, count}, entries)
      .solve(values.data(), values.data());
    for (int i = 0; i < count; ++i)
      EXPECT_NEAR(values[i], first + i + 1, 1e-9);
  }

  TEST(solvers_factors, MendASingularMatrixAndRefuseAnIndefiniteOne)
  {
    const auto factorize = [](const double coupling) {
      internal::SymmetricEntries entries;
      entries.add(0, 0, 1);
      entries.add(1, 1, 1);
      entries.add(1, 0, coupling);
      return std::make_unique<internal::SparseFactors>(
        MPI_COMM_SELF, internal::SparseFactors::Rows{0, 2}, entries);
    };
    std::array<double, 2> values = {1, -1};
    factorize(-1)->solve(values.data(), values.data());
    EXPECT_NEAR(values[0] - values[1], 1, 1e-9);
    EXPECT_THROW(factorize(3), ExcInvalidInput);
  }

  TEST(solvers_factors, InvertTheOperatorOfEachDegree)
  {
    for (const unsigned int degree : {1, 2, 4})
      {
        const Shell shell(2, degree, 0.5);
        const auto &cell_operator = internal::OperatorAccess::state(shell.matrix)->cell_operator;
        internal::Dissection dissection(cell_operator.layout());
        EXPECT_EQ(dissection.counts.n_vertices, 27);
        EXPECT_EQ(dissection.counts.n_edges, 98);
        dissection.dissect();

        const std::vector<double> expected = random_free_vector(cell_operator.layout(), degree);
        std::vector<double>       values(expected.size());
        cell_operator.apply(values.data(), expected.data());
        internal::factorize_level(cell_operator, 4, {1, internal::NullModes::rigid_motions},
                                  dissection)(values.data(), values.data());
        for (std::size_t i = 0; i < values.size(); ++i)
          ASSERT_NEAR(4 * values[i], expected[i], 1e-8) << "degree " << degree;
      }
  }

  TEST(solvers_factors, AThinShellTakesFewIterationsAndHasTheSolutionOfAmg)
  {
    const Shell    shell(3, 2, 0.03);
    ElasticLoad<3> weight;
    weight.force[2]   = 1e5;
    const Solved fast = shell.solve_for(weight, std::nullopt), lean = shell.solve_for(weight, 0);
    EXPECT_EQ(fast.report.plan.factorized_degree, 2U);
    EXPECT_LE(fast.report.n_iterations, 4U);
    EXPECT_EQ(lean.report.plan.factorized_degree, 0U);
    EXPECT_NEAR(fast.report.energy / lean.report.energy, 1, 1e-9);
    EXPECT_THROW(shell.solve_for(weight, -1), ExcInvalidInput);
  }

  TEST(solvers_factors, LessMemoryGivesALowerLevelAndTheSameSolution)
  {
    for (const bool is_held : {true, false})
      {
        const Shell    shell(3, 3, 0.1, is_held);
        ElasticLoad<3> squeeze;
        squeeze.pressure = on_all_sides<3>(1e6);
        std::set<unsigned int> degrees;
        const double           energy = shell.solve_for(squeeze, 0).report.energy;
        for (const double memory : {3e5, 3e6, 1e9})
          {
            const SolverReport report =
              shell.solve_for(squeeze, memory / Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD))
                .report;
            degrees.insert(report.plan.factorized_degree);
            EXPECT_NEAR(report.energy / energy, 1, 1e-9) << report.plan.describe();
          }
        EXPECT_GE(degrees.size(), 2U);
        EXPECT_EQ(degrees.count(0), 0U);
      }
  }

  TEST(solvers_factors, BentStrainsSpareRigidMotionsAndAreNearlyExact)
  {
    for (const unsigned int degree : {2, 3, 4})
      {
        const Shell                          shell(3, degree, 0.5, false);
        const auto                          &state = *internal::OperatorAccess::state(shell.matrix);
        const auto                          &layout = state.layout();
        const internal::CellOperator<double> bent(
          state.cell_operator.dofs,
          internal::bent_weights(state, state.cell_operator.weights).value());
        EXPECT_LT(5 * bent.weights.rows.size(), state.cell_operator.weights.rows.size());

        const auto energy = [&](const internal::CellOperator<double> &cell_operator,
                                const std::vector<double>            &u) {
          std::vector<double> product(u.size());
          cell_operator.apply(product.data(), u.data());
          return internal::inner_product(layout, u.data(), product.data());
        };
        const std::vector<double> rough = random_free_vector(layout, degree);
        EXPECT_NEAR(energy(bent, rough) / energy(state.cell_operator, rough), 1, 0.02);

        const std::vector<double> places =
          internal::coordinates_of_dofs(layout, *state.discretization->cells);
        std::vector<double> turn(layout.n_owned);
        for (std::size_t i = 0; i < turn.size(); ++i)
          turn[i] = places[i - i % 3 + (i + 1) % 3] - places[i - i % 3 + (i + 2) % 3];
        EXPECT_LT(std::abs(energy(bent, turn)), 1e-14 * energy(bent, rough));
      }
  }
} // namespace DoGIP::tests

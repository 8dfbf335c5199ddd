#include "solvers/solving.h"

// High contrasts, offsets and anisotropy, against closed forms.

namespace DoGIP::tests
{
  namespace
  {
    /** Layers across the x axis between two boundary values. The solution is linear in each. */
    struct Laminate
    {
      /** The share of the total drop that lies before @p x, which is in units of the length. */
      double
      drop_before(const double x) const
      {
        double before = 0;
        for (unsigned int i = 0; i < conductivities.size(); ++i)
          before += std::clamp(x * conductivities.size() - i, 0., 1.) / conductivities[i];
        return before / conductivities.size() / resistance();
      }

      double
      resistance() const
      {
        double total = 0;
        for (const double conductivity : conductivities)
          total += 1 / conductivity / conductivities.size();
        return total;
      }

      std::vector<double> conductivities;
      /** The conductivity along y over that along the other axes. */
      double       anisotropy = 1;
      double       offset = 0, length = 1;
      unsigned int degree = 2, cells_per_layer = 2;
    };

    struct Outcome
    {
      SolverReport report;
      /** The larger of the relative errors at the DoFs and of the energy. */
      double error;
    };

    template <int dim>
    Outcome
    solve_laminate(const Laminate      &laminate,
                   MPI_Comm             communicator,
                   const Preconditioner kind = Preconditioner::multigrid)
    {
      const unsigned int            n_layers = laminate.conductivities.size();
      std::array<unsigned int, dim> counts;
      counts.fill(dim == 2 ? 9 : 3);
      counts[0] = n_layers * laminate.cells_per_layer;
      Point<dim> corner;
      for (unsigned int i = 0; i < dim; ++i)
        corner[i] = laminate.length;
      const Space<dim> space(make_box_mesh<dim>(counts, corner, communicator).triangulation,
                             laminate.degree);

      SymmetricTensor<2, dim> shape = unit_symmetric_tensor<dim>();
      shape[1][1]                   = laminate.anisotropy;
      const auto diffusion          = [&](const Point<dim> &p) {
        return laminate.conductivities.at(p[0] / laminate.length * n_layers) * shape;
      };
      const double drop   = laminate.offset + 1 - laminate.offset;
      const Solved solved = solve<dim>(
        space.make_operator({diffusion}, {{0, laminate.offset}, {1, laminate.offset + 1}}), {},
        {1e-10, 3000, kind});

      DistributedVector exact(solved.solution);
      VectorTools::interpolate(*space.mapping, space.dof_handler,
                               ScalarFunctionFromFunctionObject<dim>([&](const Point<dim> &p) {
                                 return drop * laminate.drop_before(p[0] / laminate.length);
                               }),
                               exact);
      exact.zero_out_ghost_values();
      DistributedVector error(solved.solution);
      error.add(-laminate.offset);
      error -= exact;
      const double energy =
        drop * drop * std::pow(laminate.length, dim - 2) / laminate.resistance();
      return {solved.report,
              std::max(error.linfty_norm() / drop, std::abs(solved.report.energy / energy - 1))};
    }

    /** The iterations for -∇·(M∇u) = 1 between u = 0 on two sides across the @p weak axis. */
    template <int dim>
    unsigned int
    anisotropic_iterations(const Mesh<dim>               &mesh,
                           const unsigned int             degree,
                           const SymmetricTensor<2, dim> &diffusion,
                           const unsigned int             weak)
    {
      const Space<dim>   space(mesh.triangulation, degree);
      const SolverReport report =
        solve<dim>(space.make_operator({diffusion}, {{2 * weak, 0.}, {2 * weak + 1, 0.}}), {1.}, {})
          .report;
      EXPECT_NEAR(report.energy * 12 * diffusion[weak][weak] / mesh.bounding_box.volume(), 1,
                  degree > 1 ? 1e-7 : 1e-2);
      EXPECT_FALSE(report.is_doubtful);
      return report.n_iterations;
    }

    template <int dim>
    SymmetricTensor<2, dim>
    diagonal_tensor(const Point<dim> &entries)
    {
      SymmetricTensor<2, dim> tensor;
      for (unsigned int i = 0; i < dim; ++i)
        tensor[i][i] = entries[i];
      return tensor;
    }
  } // namespace

  TEST(solvers_hard_problems, RandomLaminatesAreRightOrFlagged)
  {
    const unsigned int rank    = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD),
                       n_ranks = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
    std::mt19937 engine(n_ranks);
    const auto   power_of_ten = [&](const double low, const double high) {
      return std::pow(10., std::uniform_real_distribution<double>(low, high)(engine));
    };
    for (unsigned int trial = 0; trial < 200; ++trial)
      {
        const bool   is_mild = trial % 2 == 0, is_flat = engine() % 3 > 0;
        const double unit = power_of_ten(-15, 10);
        Laminate     laminate;
        laminate.conductivities.resize(2 + engine() % 4);
        for (double &conductivity : laminate.conductivities)
          conductivity = unit * power_of_ten(0, is_mild ? 6 : 30);
        laminate.anisotropy      = engine() % 2 == 0 ? 1 : power_of_ten(-6, 6);
        laminate.offset          = (engine() % 3 - 1.) * power_of_ten(0, is_mild ? 6 : 14);
        laminate.length          = power_of_ten(-9, 6);
        laminate.degree          = 1 + engine() % (is_flat ? 8 : 4);
        laminate.cells_per_layer = 1 + engine() % (is_flat ? 5 : 2);

        const bool takes_part   = rank <= engine() % n_ranks;
        MPI_Comm   communicator = MPI_COMM_NULL;
        MPI_Comm_split(MPI_COMM_WORLD, takes_part ? 0 : MPI_UNDEFINED, rank, &communicator);
        if (!takes_part)
          continue;
        SCOPED_TRACE(testing::Message()
                     << "trial " << trial << ", degree " << laminate.degree << ", anisotropy "
                     << laminate.anisotropy << ", offset " << laminate.offset << ", "
                     << testing::PrintToString(laminate.conductivities));
        const auto [report, error] = is_flat ? solve_laminate<2>(laminate, communicator) :
                                               solve_laminate<3>(laminate, communicator);
        EXPECT_TRUE(error < 1e-6 || report.is_doubtful) << error;
        EXPECT_FALSE(is_mild && report.is_doubtful)
          << report.solution_error << ", " << report.energy_error;
        MPI_Comm_free(&communicator);
      }
  }

  TEST(solvers_hard_problems, LayersAreRightAtAnyContrastWithEachPreconditioner)
  {
    for (const Preconditioner kind :
         {Preconditioner::multigrid, Preconditioner::amg, Preconditioner::jacobi})
      for (const Laminate &laminate :
           {Laminate{{6e7, 1e-12}}, Laminate{{1e-9, 1e-19, 1e-19, 1e-9}, 1, 1e4},
            Laminate{{1e-12, 6e7, 1e-12, 6e7, 1e-12}}, Laminate{{1, 1e100, 1e50, 1}},
            Laminate{{5e-5, 5e17}, 1e5, 37, 1, 1, 1}})
        {
          const auto [report, error] = solve_laminate<2>(laminate, MPI_COMM_WORLD, kind);
          EXPECT_LT(error, 1e-8) << laminate.conductivities[1] << ", " << int(kind);
          EXPECT_FALSE(report.is_doubtful);
        }
  }

  TEST(solvers_hard_problems, AnOffsetThatLeavesFewDigitsIsFlagged)
  {
    const auto [report, error] = solve_laminate<2>({{1, 3, 7}, 1, 1e12}, MPI_COMM_WORLD);
    EXPECT_TRUE(report.is_doubtful);
    EXPECT_GT(report.solution_error, error);
  }

  TEST(solvers_hard_problems, ExtremeInclusionsInsideCells)
  {
    // The conductivities of a square array of insulating and of perfect discs are inverse.
    const auto energy = [](const unsigned int n, const unsigned int degree, const double inside) {
      const Space<2> space(make_box_mesh<2>(n, MPI_COMM_WORLD).triangulation, degree);
      const auto     disc = Coefficient<2>::from_level_set(
        [](const Point<2> &p) {
          return p.distance_square({0.5, 0.5}) - 0.09;
        },
        inside, 1.);
      const SolverReport report =
        solve<2>(space.make_operator({disc}, {{0, 0.}, {1, 1.}}, 1e-10), {}, {}).report;
      EXPECT_LE(report.n_iterations, 60U) << degree << ", " << inside;
      return report.energy;
    };
    constexpr double with_holes = 0.558485386;
    for (const unsigned int degree : {4, 7})
      {
        EXPECT_NEAR(energy(8, degree, 1e-10), with_holes, 2e-7);
        EXPECT_NEAR(energy(13, degree, 1e-12), with_holes, 1e-7);
        EXPECT_NEAR(energy(32, degree, 1e9) * with_holes, 1.05, 0.05);
      }
  }

  TEST(solvers_hard_problems, AnisotropyAndThinCellsNeedFewIterations)
  {
    const Mesh<2> square = make_box_mesh<2>(32, MPI_COMM_WORLD);
    for (const unsigned int degree : {1, 2, 5})
      for (const double ratio : {300., 1e6})
        EXPECT_LE(anisotropic_iterations(square, degree, diagonal_tensor<2>({ratio, 1}), 1), 60U)
          << degree << ", " << ratio;
    EXPECT_LE(anisotropic_iterations(make_box_mesh<2>(32, MPI_COMM_WORLD, 0.15), 3,
                                     diagonal_tensor<2>({1, 1e6}), 0),
              60U);

    const Mesh<3> cube = make_box_mesh<3>(6, MPI_COMM_WORLD);
    EXPECT_LE(anisotropic_iterations(cube, 3, diagonal_tensor<3>({1, 1e6, 1}), 2), 60U);
    EXPECT_LE(anisotropic_iterations(cube, 3, diagonal_tensor<3>({1, 1, 1e-6}), 2), 60U);
    EXPECT_LE(anisotropic_iterations(make_box_mesh<3>({12, 12, 4}, {1, 1, 1e-3}, MPI_COMM_WORLD), 2,
                                     unit_symmetric_tensor<3>(), 0),
              60U);
  }

  TEST(solvers_hard_problems, RanksWithoutCellsTakePartInAllEstimates)
  {
    const Space<2>    space(make_box_mesh<2>(1, MPI_COMM_WORLD).triangulation, 2);
    const Operator<2> matrix =
      space.make_operator({diagonal_tensor<2>({1e4, 1})}, {{2, 1e3}, {3, 1e3}});
    EXPECT_NEAR(solve<2>(matrix, {1.}, {}).report.energy, 1. / 12, 1e-8);
  }

  TEST(solvers_hard_problems, ATinyReactionHoldsTheLevel)
  {
    const Space<2> space(distributed_box<2>(8), 2);
    const Solved   solved =
      solve<2>(space.make_operator({1., 1e-15}), {[](const Point<2> &p) { return p[0]; }}, {});
    EXPECT_NEAR(solved.solution.mean_value() * 1e-15, 0.5, 1e-9);
  }

  TEST(solvers_hard_problems, ABreakdownNamesItsCause)
  {
    // Nothing conducts towards the fixed side, so there is no solution.
    const Space<2> space(make_box_mesh<2>(8, MPI_COMM_WORLD).triangulation, 2);
    try
      {
        solve<2>(space.make_operator({diagonal_tensor<2>({1, 0})}, {{2, 0.}}), {1.}, {});
        ADD_FAILURE() << "No exception";
      }
    catch (const ExcNoConvergence &error)
      {
        EXPECT_NE(error.cause.find("in one direction"), std::string::npos) << error.cause;
        EXPECT_EQ(error.cause.find("Allow more"), std::string::npos) << error.cause;
      }
  }

  TEST(solvers_hard_problems, ASingularMatrixWithoutASolutionIsNeverCalledSound)
  {
    // A rule of one point leaves motions without energy at the degree 3. So does a tensor that
    // conducts only along the fixed side, here on one half of the square.
    const auto one_point =
      Coefficient<2>(1.).with_quadrature([](const auto & /*cell*/) { return QGaussSimplex<2>(1); });
    const auto one_way = Coefficient<2>::from_level_set(
      [](const Point<2> &p) { return p[1] - 0.5; }, 1., diagonal_tensor<2>({1, 0}));
    for (const Coefficient<2> &diffusion : {one_point, one_way})
      for (const unsigned int n : {2, 8})
        for (const Preconditioner kind :
             {Preconditioner::multigrid, Preconditioner::jacobi, Preconditioner::amg})
          {
            const Space<2>    space(make_box_mesh<2>(n, MPI_COMM_WORLD).triangulation, 3);
            const Operator<2> matrix = space.make_operator({diffusion}, {{2, 0.}});
            EXPECT_THROW(solve<2>(matrix, {1.}, {1e-10, 500, kind}), ExcNoConvergence) << n;
          }
  }
} // namespace DoGIP::tests

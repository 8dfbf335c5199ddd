#include <deal.II/grid/grid_generator.h>

#include <future>

#include "solvers/solving.h"

namespace DoGIP::tests
{
  TEST(solvers_behaviour, AllPreconditionersGiveTheSolutionAndItsTrueResidual)
  {
    const Space<3>         space(distributed_box<3>(3), 3);
    const PowerOfLinear<3> exact{3};
    const Operator<3>      matrix = space.make_operator({1.}, on_all_sides<3>(exact));
    const Load<3>          load{[&](const Point<3> &p) { return -exact.laplacian(p); }};
    for (const Preconditioner kind :
         {Preconditioner::multigrid, Preconditioner::jacobi, Preconditioner::amg})
      {
        const Solved solved = solve(matrix, load, {1e-9, 1000, kind});
        EXPECT_LT(l2_error<3>(space, solved.solution, exact), 1e-8);
        DistributedVector rhs, residual(solved.solution);
        matrix.compute_rhs(rhs, load);
        matrix.vmult(residual, solved.solution);
        residual -= rhs;
        space.constraints(on_all_sides<3>(0.)).set_zero(rhs);
        EXPECT_NEAR(residual.l2_norm() / rhs.l2_norm(), solved.report.residual, 1e-13);
        EXPECT_LE(solved.report.residual, 1e-9);
      }
  }

  TEST(solvers_behaviour, OneSolverServesNewDataAndNewCoefficients)
  {
    const Space<2>    space(distributed_box<2>(6), 2);
    Operator<2>       matrix = space.make_operator({1.}, on_all_sides<2>(0.));
    Solver<2>         solver(matrix, {1e-12});
    DistributedVector rhs, solution;
    for (const double factor : {1., -3., 1e6})
      {
        const auto exact = [&](const Point<2> &p) {
          return p[0] * p[0] + factor / (1 + factor * factor) * p[1];
        };
        matrix.update_coefficients({std::abs(factor)});
        matrix.compute_rhs(rhs, {-2 * std::abs(factor)}, space.constraints(on_all_sides<2>(exact)));
        EXPECT_LT(solver.solve(solution, rhs).n_iterations, 20U);
        EXPECT_LT(l2_error<2>(space, solution, exact), 1e-11);
        EXPECT_EQ(solver.solve(solution, rhs).n_iterations, 0U);
      }
  }

  TEST(solvers_behaviour, TheCallersRandomNumbersGoOn)
  {
    const Space<2>    space(distributed_box<2>(40), 2);
    const Operator<2> matrix        = space.make_operator({1.}, on_all_sides<2>(0.));
    const auto        second_number = [&](const bool solves_between) {
      std::srand(5);
      std::rand();
      if (solves_between)
        solve<2>(matrix, {1.});
      return std::rand();
    };
    EXPECT_EQ(second_number(true), second_number(false));
  }

  TEST(solvers_behaviour, PureNeumannProblemHasZeroMeanOrAnError)
  {
    for (const unsigned int degree : {1, 2, 4})
      {
        const Space<2>    space(distributed_box<2>(5), degree);
        const Operator<2> matrix = space.make_operator({1.});
        const Solved      solved = solve<2>(matrix, {{}, {{0, -1.}, {1, 1.}}});
        EXPECT_LT(l2_error<2>(space, solved.solution, [](const Point<2> &p) { return p[0] - 0.5; }),
                  1e-11);
        expect_error({"no solution", "not compatible"}, [&] { solve<2>(matrix, {1.}); });
      }
  }

  TEST(solvers_behaviour, FindsAFloatingPartBesideAFixedOne)
  {
    Triangulation<2> left, right, both;
    create_shuffled_box(left, 3);
    create_shuffled_box(right, 3);
    GridTools::shift(Tensor<1, 2>({2, 0}), right);
    GridGenerator::merge_triangulations(left, right, both);
    for (const auto &face : both.active_face_iterators())
      if (face->at_boundary())
        face->set_boundary_id(face->center()[0] < 1.5 ? 1 : 0);
    const Space<2>    space(distribute(both), 3);
    const Operator<2> matrix = space.make_operator({1.}, {{1, 4.}});
    const Solved      solved =
      solve<2>(matrix, {[](const Point<2> &p) { return p[0] < 1.5 ? 0 : p[1] - 0.5; }});
    EXPECT_LT(l2_error<2>(space, solved.solution,
                          [](const Point<2> &p) {
                            return p[0] < 1.5 ? 4 : (p[1] - 0.5) / 8 - std::pow(p[1] - 0.5, 3) / 6;
                          }),
              1e-11);
    expect_error({"no solution"}, [&] { solve<2>(matrix, {1.}); });
  }

  TEST(solvers_behaviour, ReportsWhatItCannotDo)
  {
    const Space<2>    space(distributed_box<2>(8), 2);
    const Operator<2> matrix = space.make_operator({1.}, {{0, 0.}});
    EXPECT_THROW(solve<2>(matrix, {1.}, {1e-10, 2}), SolverControl::NoConvergence);
    const SolverReport floor = solve<2>(matrix, {1.}, {1e-30}).report;
    EXPECT_TRUE(floor.reached_rounding_floor);
    EXPECT_LT(floor.residual, 1e-12);
    EXPECT_EQ(solve<2>(matrix, {}).solution.l2_norm(), 0);
    expect_error({"vanish around ("}, [&] {
      solve<2>(space.make_operator({0.}, {{0, 0.}}), {1.});
    });
  }

  TEST(solvers_behaviour, ProgressMayBeSetOrThrowOnOneRank)
  {
    const Space<2>    space(distributed_box<2>(6), 2);
    const Operator<2> matrix  = space.make_operator({1.}, {{0, 0.}});
    const bool        is_root = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
    SolverOptions     options;
    double            last = 1;
    if (is_root)
      options.progress = [&](unsigned int /*iteration*/, const double residual) {
        last = residual;
      };
    solve<2>(matrix, {1.}, options);
    EXPECT_EQ(last <= options.tolerance, is_root);
    if (is_root)
      options.progress = [](unsigned int /*iteration*/, double /*residual*/) {
        throw std::range_error("Stop");
      };
    EXPECT_THROW(solve<2>(matrix, {1.}, options), std::range_error);
  }

  TEST(solvers_behaviour, SerialSolversRunInSeveralThreads)
  {
    const Space<2>                   space(make_box_mesh<2>(48, MPI_COMM_SELF).triangulation, 2);
    std::array<Operator<2>, 2>       matrices = {space.make_operator({1.}, {{0, 0.}}),
                                                 space.make_operator({2.}, {{0, 0.}})};
    std::array<DistributedVector, 2> rhs, solutions;
    std::array<std::future<SolverReport>, 2> reports;
    for (unsigned int i = 0; i < 2; ++i)
      {
        matrices[i].compute_rhs(rhs[i], {1.});
        matrices[i].initialize_dof_vector(solutions[i]);
      }
    for (unsigned int round = 0; round < 10; ++round)
      {
        for (unsigned int i = 0; i < 2; ++i)
          reports[i] = std::async(std::launch::async, [&, i] {
            return Solver<2>(matrices[i]).solve(solutions[i] = 0, rhs[i]);
          });
        for (unsigned int i = 0; i < 2; ++i)
          EXPECT_NEAR(reports[i].get().energy, 1 / (3. * (i + 1)), 1e-10);
      }
  }

  TEST(solvers_behaviour, IterationsStayFewUnderRefinement)
  {
    for (const unsigned int degree : {2, 4, 8})
      for (const unsigned int n : {32, 192})
        {
          const Space<2>    space(make_box_mesh<2>(n / degree, MPI_COMM_WORLD, 0.1).triangulation,
                                  degree);
          const Operator<2> matrix =
            space.make_operator({[](const Point<2> &p) { return 1 + p.square(); }}, {{0, 0.}});
          EXPECT_LE(solve<2>(matrix, {1.}, {1e-8}).report.n_iterations, 20U) << degree << ", " << n;
        }
    for (const unsigned int n : {10, 24})
      {
        const Space<3>    space(make_box_mesh<3>(n, MPI_COMM_WORLD).triangulation, 2);
        const Operator<3> matrix =
          space.make_operator({[](const Point<3> &p) { return 1 + p.square(); }}, {{0, 0.}});
        EXPECT_LE(solve<3>(matrix, {1.}, {1e-8}).report.n_iterations, 20U) << n;
      }
  }

  TEST(solvers_behaviour, HighContrastInsideCellsNeedsFewIterations)
  {
    const auto check = [](const auto &space) {
      constexpr int dim = std::decay_t<decltype(*space.triangulation)>::dimension;
      // Factors of the whole matrix would leave the clusters untested.
      SolverOptions options{1e-8};
      options.factor_memory = 0;
      for (const double inside : {1e4, 1e-4})
        EXPECT_LE(solve<dim>(space.make_operator({ball_in_box<dim>(inside, 1.)}, {{0, 0.}}, 1e-6),
                             {1.}, options)
                    .report.n_iterations,
                  40U)
          << dim << "D, " << inside;
    };
    check(Space<2>(make_box_mesh<2>(32, MPI_COMM_WORLD).triangulation, 4));
    check(Space<3>(make_box_mesh<3>(7, MPI_COMM_WORLD).triangulation, 3));
  }
} // namespace DoGIP::tests

#include <deal.II/lac/arpack_solver.h>
#include <deal.II/lac/linear_operator.h>
#include <deal.II/lac/solver_cg.h>

#include "solvers/solving.h"

namespace DoGIP::tests
{
  TEST(solvers_many_solves, NewtonConvergesQuadratically)
  {
    // -Δu + u³ = 100, with u = 0 on the boundary.
    const Space<3> space(distributed_box<3>(3), 2);
    Operator<3>    secant = space.make_operator({1.}, on_all_sides<3>(0.), 1e-12), tangent = secant;
    SolverOptions  options{1e-12};
    options.keeps_preconditioner = true;
    Solver<3>         solver(tangent, options);
    DistributedVector load, u, residual, update;
    secant.compute_load(load, {100.});
    solver.solve(u, load);
    residual.reinit(u);

    const auto squares = [&](const double factor) {
      return Coefficient<3>::from_solution(
        secant, u,
        [factor](const Point<3> & /*p*/, const double value) { return factor * value * value; });
    };
    std::vector<double> sizes;
    while (sizes.size() < 8 && (sizes.empty() || sizes.back() > 1e-10))
      {
        secant.update_coefficients({1., squares(1)});
        secant.vmult_plain(residual, u);
        residual -= load;
        sizes.push_back(residual.l2_norm() / load.l2_norm());
        tangent.update_coefficients({1., squares(3)});
        update.reinit(u);
        solver.solve(update, residual);
        u -= update;
      }
    ASSERT_GE(sizes.size(), 4U);
    EXPECT_LT(sizes.back(), 1e-10);
    for (std::size_t i = 1; i < sizes.size(); ++i)
      EXPECT_LT(sizes[i], sizes[i - 1] * sizes[i - 1] + 1e-12) << i;
  }

  TEST(solvers_many_solves, CellEnergiesAreTheSensitivitiesOfTheCompliance)
  {
    ElasticProblem<3> body;
    body.young                           = 1.;
    body.poisson                         = 0.3;
    body.displacement["0"]               = {0., 0., 0.};
    body.traction["1"]                   = {0., 0.3, 1.};
    const Mesh<3>                   mesh = make_box_mesh<3>(3, MPI_COMM_WORLD, 0.1);
    const DiscreteElasticProblem<3> discrete(body, mesh, {2});
    ElasticOperator<3>              matrix = discrete.matrix;
    Solver<3>                       solver(matrix, {1e-12});

    Vector<double> moduli = random_values(mesh.triangulation->n_active_cells(), 1);
    moduli.add(1.5);
    const Vector<double> direction = random_values(moduli.size(), 2);
    DistributedVector    u;
    const auto           compliance = [&](const double step) {
      Vector<double> changed = moduli;
      changed.add(step, direction);
      matrix.update_coefficients({Coefficient<3>::per_cell(*mesh.triangulation, changed), 0.3});
      return solver.solve(u, discrete.rhs).energy;
    };
    constexpr double     step       = 1e-4;
    const double         difference = (compliance(step) - compliance(-step)) / (2 * step);
    const double         scale      = compliance(0);
    const Vector<double> energies   = matrix.compute_cell_energies(u, u);
    double               slope      = 0;
    for (unsigned int c = 0; c < moduli.size(); ++c)
      slope -= energies[c] / moduli[c] * direction[c];
    EXPECT_NEAR(Utilities::MPI::sum(slope, MPI_COMM_WORLD), difference, 1e-7 * scale);
  }

  TEST(solvers_many_solves, AKeptPreconditionerIsRenewedWhenThatPays)
  {
    const Space<2> space(distributed_box<2>(20), 3);
    Operator<2>    matrix = space.make_operator({1.}, {{0, 1.}}, 1e-8);
    SolverOptions  options;
    options.keeps_preconditioner = true;
    Solver<2>  solver(matrix, options);
    const auto is_kept_for = [&](const Coefficient<2> &diffusion) {
      matrix.update_coefficients({diffusion});
      DistributedVector rhs, u;
      matrix.compute_rhs(rhs, {1.});
      const bool              is_kept  = solver.solve(u, rhs).kept_preconditioner;
      const DistributedVector expected = solve<2>(matrix, {1.}).solution;
      u -= expected;
      EXPECT_LT(u.linfty_norm(), 1e-9 * expected.linfty_norm());
      return is_kept;
    };
    const auto ramp = [](const double height) {
      return Coefficient<2>([=](const Point<2> &p) { return 1 + height * p[0]; });
    };

    EXPECT_TRUE(is_kept_for(1.));
    EXPECT_TRUE(is_kept_for(1e6));
    EXPECT_TRUE(is_kept_for(ramp(0.2)));
    // This one costs so many iterations that the next solve gets a new cycle, which then stays.
    is_kept_for(ramp(4));
    const bool second = is_kept_for(ramp(4.1)), third = is_kept_for(ramp(4.2));
    EXPECT_TRUE(!second || !third);
    EXPECT_TRUE(is_kept_for(ramp(4.3)));
    EXPECT_FALSE(is_kept_for(ramp(1e5)));

    // A cycle also wears out under an operator that stays the same.
    is_kept_for(1.);
    is_kept_for(ramp(4));
    DistributedVector rhs;
    matrix.compute_rhs(rhs, {1.});
    std::vector<DistributedVector> solutions;
    EXPECT_FALSE(solver.solve(solutions, std::vector(5, rhs)).back().kept_preconditioner);
  }

  TEST(solvers_many_solves, ASumSolvesLikeTheOperatorOfTheSummedCoefficients)
  {
    const Space<2>       space(distributed_box<2>(12), 3);
    const Coefficient<2> porous    = ball_in_box<2>(0., 1.);
    const Operator<2>    stiffness = space.make_operator({porous, {}, {{1, 2.}}}, {{0, 1.}}, 1e-10);
    Operator<2>          mass, sum, direct;
    mass.reinit(stiffness, {0., porous, {{1, 1.}}});
    direct.reinit(stiffness, {ball_in_box<2>(0., 3.), ball_in_box<2>(0., 5.), {{1, 11.}}});
    sum.equ(5, mass, 3, stiffness);
    const Load<2> load{1., {}, {{1, 4.}}};
    const Solved  found = solve<2>(sum, load, {1e-10}), expected = solve<2>(direct, load, {1e-10});
    EXPECT_NEAR(found.report.energy / expected.report.energy, 1, 1e-9);
    const std::vector<Point<2>> place = {Point<2>(0.1, 0.2)};
    EXPECT_NEAR(Probes<2>(sum, place).fluxes(found.solution)[0][0],
                Probes<2>(direct, place).fluxes(expected.solution)[0][0], 1e-7);

    sum.equ(-1e-3, mass, 1, stiffness);
    expect_error({"negative factor"}, [&] { Solver<2>{sum}; });
  }

  TEST(solvers_many_solves, ScaledLoadsShareOneSetup)
  {
    const Space<2>    space(distributed_box<2>(6), 2);
    const Operator<2> matrix = space.make_operator({1.}, {{0, 3.}});
    DistributedVector load;
    matrix.compute_load(load, {1.});
    std::vector<DistributedVector> right_hand_sides(3), solutions;
    for (unsigned int i = 0; i < 3; ++i)
      {
        matrix.compute_rhs(right_hand_sides[i]);
        right_hand_sides[i].add(2. * i, load);
      }
    EXPECT_EQ(Solver<2>(matrix).solve(solutions, right_hand_sides).size(), 3U);
    for (unsigned int i = 0; i < 3; ++i)
      EXPECT_LT(l2_error<2>(space, solutions[i],
                            [&](const Point<2> &p) { return 3 + i * p[0] * (2 - p[0]); }),
                1e-9);
  }

#ifdef DEAL_II_WITH_ARPACK
  TEST(solvers_many_solves, ArpackFindsTheEigenvaluesOfTheSquareAndNoOthers)
  {
    const Space<2>    space(make_box_mesh<2>(8, MPI_COMM_SELF, 0.1).triangulation, 4);
    const Operator<2> stiffness = space.make_operator({1.}, on_all_sides<2>(0.));
    Operator<2>       mass;
    mass.reinit(stiffness, {0., 1.});
    Solver<2>                      solver(stiffness, {1e-12});
    LinearOperator<Vector<double>> inverse;
    inverse.vmult = [&](Vector<double> &dst, const Vector<double> &src) {
      solver.solve(dst = 0, src);
    };
    const auto lowest_eigenvalues = [&] {
      std::vector<std::complex<double>> values(6);
      std::vector<Vector<double>>       vectors(values.size(), Vector<double>(mass.m()));
      SolverControl                     control(1000, 1e-10);
      ArpackSolver(control, ArpackSolver::AdditionalData(20, ArpackSolver::largest_magnitude, true))
        .solve(stiffness, mass, inverse, values, vectors);
      std::vector<double> result(values.size());
      std::transform(values.begin(), values.end(), result.begin(),
                     [](const std::complex<double> value) { return value.real(); });
      std::sort(result.begin(), result.end());
      return result;
    };
    EXPECT_NEAR(lowest_eigenvalues()[0], 1, 1e-8);

    mass.set_constrained_diagonal(0);
    const std::vector<double> found = lowest_eigenvalues(), multiples = {2, 5, 5, 8, 10, 10};
    for (std::size_t i = 0; i < found.size(); ++i)
      EXPECT_NEAR(found[i] / (multiples[i] * numbers::PI * numbers::PI), 1, 1e-5);
  }
#endif
} // namespace DoGIP::tests

#include "support/expect_error.h"
#include "support/meshes.h"

// Problems that are stated once, against closed forms.

namespace DoGIP::tests
{
  TEST(problems_stated, OneWallOfTwoLayersIsRightOnEveryMesh)
  {
    // The resistances are 0.5/4, 0.5/1 and 1/8 in series, so 75 K drive 100 W.
    HeatProblem<2> wall;
    wall.inside              = {[](const Point<2> &p) { return p[0] - 0.5; }};
    wall.diffusion["inside"] = 4.;
    wall.dirichlet["0"]      = 95.;
    wall.robin["1"]          = {8., 20.};
    wall.probes              = {Point<2>(0.75, 0.3)};
    const FitOptions<2> fit{[](const Point<2> &p) { return p[0] - 0.5; }};
    for (const Mesh<2> &mesh :
         {make_box_mesh<2>(2, MPI_COMM_WORLD), make_box_mesh<2>(10, MPI_COMM_WORLD),
          make_box_mesh<2>(5, MPI_COMM_WORLD, 0.1, fit)})
      {
        const HeatResult<2> result = solve(wall, mesh, {3});
        EXPECT_NEAR(result.fluxes.at("0"), 100, 1e-7);
        EXPECT_NEAR(result.fluxes.at("1"), -100, 1e-7);
        EXPECT_NEAR(result.energy, 100 * 62.5, 1e-5);
        EXPECT_NEAR(result.u_min, 32.5, 1e-7);
        EXPECT_NEAR(result.probes.at(0).u, 57.5, 1e-7);
        EXPECT_NEAR(result.probes.at(0).flux[0], 100, 1e-6);
        EXPECT_TRUE(result.warnings.empty());
      }
  }

  TEST(problems_stated, ABarUnderTensionHasItsStressAndItsReaction)
  {
    ElasticProblem<3> bar;
    bar.young             = 200.;
    bar.poisson           = 0.25;
    bar.displacement["0"] = {0., std::nullopt, std::nullopt};
    bar.traction["1"]     = {6., 0., 0.};
    bar.pressure["1"]     = -4.;
    bar.probes            = {Point<3>(2, 0.5, 0.5)};
    const ElasticResult<3> result =
      solve(bar, make_box_mesh<3>({4, 2, 2}, {2, 1, 1}, MPI_COMM_WORLD));
    EXPECT_NEAR(result.reactions.at("0")[0], -10, 1e-8);
    EXPECT_NEAR(result.max_von_mises, 10, 1e-7);
    EXPECT_NEAR(result.probes.at(0).displacement[0], 0.1, 1e-9);
    EXPECT_NEAR(result.volume, 2, 1e-12);
    EXPECT_EQ(result.solver_report.plan.degrees.at(0), 2U);
  }

  TEST(problems_stated, MistakesAreNamedAndDoubtsAreKept)
  {
    const Mesh<2>  mesh = make_box_mesh<2>(2, MPI_COMM_WORLD);
    HeatProblem<2> problem;
    problem.dirichlet["all"] = 0.;
    std::vector<std::string> heard;
    ProblemOptions           options;
    options.on_message = [&](const MessageKind kind, const std::string &text) {
      if (kind == MessageKind::warning)
        heard.push_back(text);
    };
    EXPECT_EQ(solve(problem, mesh, options).warnings, heard);
    EXPECT_EQ(heard.size(), 1U);

    problem.neumann["all"] = 1.;
    expect_error({"dirichlet \"all\"", "neumann \"all\"", "same part"},
                 [&] { solve(problem, mesh); });
    problem.neumann.entries = {{"lid", 1.}};
    expect_error({"no boundary 'lid'"}, [&] { solve(problem, mesh); });
    problem.source["inside"] = 1.;
    expect_error({"source", "level set"}, [&] { solve(problem, mesh); });
    expect_error({"young", "poisson"}, [&] { solve(ElasticProblem<2>(), mesh); });
  }
} // namespace DoGIP::tests

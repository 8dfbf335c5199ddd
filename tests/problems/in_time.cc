#include "support/expect_error.h"
#include "support/meshes.h"

#include <random>

// Problems in time, against closed forms.

namespace DoGIP::tests
{
  TEST(problems_in_time, FixedStepsHaveTheOrderFour)
  {
    // u = g(t) (1 + x²) lies in the space of the elements, and a weak conductor keeps the problem
    // from being stiff.
    constexpr double k = 1e-3;
    const auto       g = [](const double t) { return 1 + std::sin(2 * t); };
    for (const bool is_nonlinear : {false, true})
      {
        HeatProblem<2> problem;
        problem.diffusion    = k;
        problem.initial      = [](const Point<2> &p) { return 1 + p[0] * p[0]; };
        problem.neumann["1"] = function_of_time<2>([&](const double t) { return 2 * k * g(t); });
        problem.source       = function_of_time<2>([&](const double t) {
          return [=](const Point<2> &p) {
            const double shape = 1 + p[0] * p[0];
            return (is_nonlinear ? g(t) * shape : 1) * 2 * std::cos(2 * t) * shape - 2 * k * g(t) +
                   g(t) * shape;
          };
        });
        problem.reaction     = 1.;
        if (is_nonlinear)
          problem.capacity = function_of_u<2>([](const Point<2> &, const double u) { return u; });
        problem.probes        = {Point<2>(0.5, 0.5)};
        const auto error_with = [&](const double step) {
          const auto result = solve_in_time(problem, make_box_mesh<2>(2, MPI_COMM_WORLD),
                                            {1, 1e-4, step, 1}, {3, {}, {1e-12}});
          EXPECT_EQ(result.n_steps, std::lround(1 / step));
          return std::abs(result.probes[0].u - 1.25 * g(1));
        };
        EXPECT_NEAR(std::log2(error_with(1. / 16) / error_with(1. / 32)), 4, 0.3) << is_nonlinear;
      }
  }

  TEST(problems_in_time, TheHeatThatIsSuppliedIsFoundInTheBody)
  {
    std::mt19937                           random(5);
    std::uniform_real_distribution<double> uniform(0.5, 3);
    for (unsigned int trial = 0; trial < 3; ++trial)
      {
        // The capacity a + b u holds the heat a u + b u²/2.
        const double a = uniform(random), b = trial == 0 ? 0 : uniform(random),
                     power = uniform(random), off = uniform(random) / 4;
        HeatProblem<2> problem;
        problem.initial = 0.;
        problem.capacity =
          trial == 0 ?
            Coefficient<2>(a) :
            function_of_u<2>([=](const Point<2> &, const double u) { return a + b * u; });
        problem.source =
          function_of_time<2>([=](const double t) { return t < off ? power : 0; }, {off});
        problem.robin["1"]     = {uniform(random), -0.1};
        problem.dirichlet["0"] = function_of_time<2>([](const double t) { return t * t; });
        const auto result =
          solve_in_time(problem, make_box_mesh<2>(3, MPI_COMM_WORLD, 0.1), {1, 1e-3});
        for (const Moment<2> &moment : result.history)
          {
            const double held = a * moment.integral[0] + b * moment.l2_norm * moment.l2_norm / 2;
            EXPECT_NEAR(moment.generated_heat, power * std::min(moment.t, off), 1e-9);
            EXPECT_NEAR(moment.generated_heat + moment.received_heat, held,
                        trial == 0 ? 1e-12 : 1e-5);
            EXPECT_NEAR(moment.stored_heat, held, trial == 0 ? 1e-12 : 1e-5);
          }
      }
  }

  TEST(problems_in_time, ConstantDataAreNotIntegratedInEachStep)
  {
    unsigned int   n_calls = 0;
    const auto     counted = [&](const Point<2> &p) { return ++n_calls, 1 + p[0]; };
    HeatProblem<2> problem;
    problem.initial   = 0.;
    problem.diffusion = problem.capacity[""] = problem.source[""] = problem.neumann["0"] = counted;
    problem.robin["1"]    = {function_of_time<2>([](const double t) { return 1 + t; }), 0.};
    const auto calls_with = [&](const double step) {
      n_calls = 0;
      solve_in_time(problem, make_box_mesh<2>(2, MPI_COMM_WORLD), {1, 1e-4, step, 1});
      return n_calls;
    };
    EXPECT_EQ(calls_with(0.5), calls_with(0.05));
  }

  TEST(problems_in_time, OnlyItsDriverKnowsTheTime)
  {
    const Mesh<2>  mesh = make_box_mesh<2>(2, MPI_COMM_WORLD);
    HeatProblem<2> problem;
    problem.source = function_of_time<2>([](const double t) { return t; });
    expect_error({"depend on t", "end time"}, [&] { solve(problem, mesh); });
    ElasticProblem<2> body;
    body.young   = problem.source[""];
    body.poisson = 0.3;
    expect_error({"depends on t or on u"}, [&] { solve(body, mesh); });
  }
} // namespace DoGIP::tests

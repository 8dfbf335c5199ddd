#include "coefficients/coefficient_access.h"
#include "integration/integrator.h"
#include "reference/monomials.h"
#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  namespace
  {
    struct Integral
    {
      std::vector<double> moments;
      IntegrationReport   report;
    };

    /** The moments on the reference simplex itself, where x, y, z are λ_1, λ_2, λ_3. */
    template <int dim>
    Integral
    reference_moments(const Coefficient<dim> &coefficient,
                      const unsigned int      degree,
                      const double            tolerance)
    {
      internal::Cell cell;
      cell.dim = cell.space_dim = dim;
      for (unsigned int i = 0; i < dim; ++i)
        cell.vertices[i + 1][i] = 1;
      IntegrationControl control;
      control.tolerance = tolerance;
      internal::Integrator integrator({"coefficient"}, dim, degree, control);
      const auto          &integral =
        integrator.integrate(*internal::CoefficientAccess::field(coefficient), cell);
      Integral result{integral.moments, integral.report};
      return result;
    }

    /** ∫ c f over the shuffled unit box for a polynomial f, from the weights of a mass operator. */
    template <int dim>
    std::pair<double, IntegrationReport>
    box_integral(const Coefficient<dim> &coefficient,
                 const ScalarOf<dim>    &root_of_f,
                 const unsigned int      n_intervals,
                 const double            tolerance,
                 const double            distortion = 0.12)
    {
      const Space<dim>    space(distributed_box<dim>(n_intervals, 1, distortion), 2);
      const Operator<dim> mass = space.make_operator({{}, coefficient}, {}, tolerance);
      DistributedVector   values;
      mass.initialize_dof_vector(values);
      VectorTools::interpolate(*space.mapping, space.dof_handler,
                               ScalarFunctionFromFunctionObject<dim>(root_of_f), values);
      return {mass.bilinear_form(values, values), mass.get_integration_report()};
    }

    template <int dim>
    double
    volume_inside(const ScalarOf<dim> &level_set,
                  const unsigned int   n_intervals,
                  const double         tolerance,
                  const double         distortion = 0.12)
    {
      const auto [volume, report] = box_integral<dim>(
        Coefficient<dim>::from_level_set(level_set, 1., 0.), [](const Point<dim> &) { return 1.; },
        n_intervals, tolerance, distortion);
      EXPECT_EQ(report.n_inaccurate_cells, 0U);
      return volume;
    }

    /** For a level set that is not smooth: each cut cell meets the tolerance, or a true estimate.
     */
    template <int dim>
    void
    expect_accurate_or_reported(const ScalarOf<dim> &level_set,
                                const double         exact,
                                const unsigned int   n_intervals,
                                const double         tolerance)
    {
      const auto [volume, report] = box_integral<dim>(
        Coefficient<dim>::from_level_set(level_set, 1., 0.), [](const Point<dim> &) { return 1.; },
        n_intervals, tolerance);
      const double cell_volume = internal::reference_volume(dim) / std::pow(n_intervals, dim);
      EXPECT_NEAR(volume, exact,
                  cell_volume * (report.n_cut_cells * tolerance +
                                 report.n_inaccurate_cells * report.estimated_error))
        << exact;
      EXPECT_NEAR(volume / exact, 1, 1e-3);
    }

    template <int dim>
    ScalarOf<dim>
    sphere(const Point<dim> &centre, const double radius)
    {
      return [=](const Point<dim> &p) { return p.distance_square(centre) - radius * radius; };
    }

    template <int dim>
    double
    ball_volume(const double radius)
    {
      return numbers::PI * (dim == 2 ? 1 : 4. / 3) * std::pow(radius, dim);
    }

    template <int dim>
    void
    check_random_balls(const double tolerance)
    {
      std::mt19937                           engine(dim);
      std::uniform_real_distribution<double> random(0, 1);
      for (unsigned int trial = 0; trial < 12; ++trial)
        {
          // From a fiftieth of a cell to more than a cell.
          const double radius = 0.005 * std::pow(70., trial / 11.);
          Point<dim>   centre;
          for (unsigned int i = 0; i < dim; ++i)
            centre[i] = radius + (1 - 2 * radius) * random(engine);
          const ScalarOf<dim> distance = [&](const Point<dim> &p) {
            return p.distance(centre) - radius;
          };
          const auto [moment, report] = box_integral<dim>(
            Coefficient<dim>::from_level_set(sphere(centre, radius), 1., 0.),
            [&](const Point<dim> &p) { return p.distance_square(centre); }, 4, tolerance);
          const double expected = ball_volume<dim>(radius) * dim / (dim + 4.) * std::pow(radius, 4);
          EXPECT_NEAR(moment, expected,
                      std::min(tolerance * ball_volume<dim>(radius), 1e-5 * expected))
            << radius;
          EXPECT_GT(report.n_cut_cells, 0U);
          expect_accurate_or_reported(distance, ball_volume<dim>(radius), 4, tolerance);
        }
    }

    template <int dim>
    void
    check_voxel_sums(const std::vector<std::size_t> &sizes, const unsigned int n_intervals)
    {
      std::mt19937       engine(7);
      std::vector<float> greys(
        std::accumulate(sizes.begin(), sizes.end(), std::size_t(1), std::multiplies<>()));
      double expected = 0;
      for (std::size_t v = 0; v < greys.size(); ++v)
        {
          // A uniform block, and noise around it. The integrand is grey times x² y².
          const std::size_t x = v % sizes[0], y = v / sizes[0] % sizes[1];
          greys[v]               = 2 * x < sizes[0] && 2 * y < sizes[1] ? 3 : 1 + engine() % 5;
          const auto mean_square = [](const double i, const double n) {
            return (i * i + i + 1. / 3) / (n * n);
          };
          expected += greys[v] * mean_square(x, sizes[0]) * mean_square(y, sizes[1]) / greys.size();
        }
      const Image image(sizes, greys);
      const auto  box = create_unit_bounding_box<dim>();
      for (const double distortion : {0., 0.12})
        {
          EXPECT_NEAR(box_integral<dim>(
                        Coefficient<dim>::from_image(image, box),
                        [](const Point<dim> &p) { return p[0] * p[1]; }, n_intervals, 1e-3,
                        distortion)
                        .first,
                      expected, 1e-13);
          const auto with_position = Coefficient<dim>::from_image(
            image, box, [](const Point<dim> &p, const double grey) { return grey * p[1] * p[1]; });
          EXPECT_NEAR(box_integral<dim>(
                        with_position, [](const Point<dim> &p) { return p[0]; }, n_intervals, 1e-12,
                        distortion)
                        .first,
                      expected, 1e-12);
        }
    }
  } // namespace

  TEST(integration_closed_forms, HalfSpaceIsExactAtAnyTolerance)
  {
    // Where x > t, the simplex is a copy scaled by 1 - t, and λ_1 = t + (1 - t) λ'_1.
    const double       t      = 0.37;
    const unsigned int degree = 12;
    const Integral     result = reference_moments<3>(
      Coefficient<3>::from_level_set([&](const Point<3> &p) { return t - p[0]; }, 1., 0.), degree,
      0.1);
    for (const internal::MultiIndex &alpha : internal::multi_indices(3, degree))
      {
        double expected = 0;
        for (unsigned int j = 0; j <= alpha[1]; ++j)
          expected += internal::multinomial({j, alpha[1] - j, 0, 0}) * std::pow(t, alpha[1] - j) *
                      std::pow(1 - t, 3 + degree - alpha[1] + j) *
                      internal::monomial_integral(3, {alpha[0], j, alpha[2], alpha[3]});
        EXPECT_NEAR(result.moments[internal::position(3, alpha)] / expected, 1, 1e-13);
      }
    EXPECT_EQ(result.report.n_cut_cells, 1U);
  }

  TEST(integration_closed_forms, Discs)
  {
    check_random_balls<2>(1e-10);
  }

  TEST(integration_closed_forms, Balls)
  {
    check_random_balls<3>(1e-8);
  }

  TEST(integration_closed_forms, AThinLayerStatedAsASquareCostsLittle)
  {
    for (const double half_width : {5e-3, 1e-5})
      {
        unsigned int n_evaluations = 0;
        const auto   layer         = [&](const Point<3> &p) {
          ++n_evaluations;
          return std::pow(p[0] + 0.2 * p[1] - 0.405, 2) - half_width * half_width;
        };
        EXPECT_NEAR(volume_inside<3>(layer, 1, 1e-8, 0), 2 * half_width, 1e-9);
        EXPECT_LT(n_evaluations, 2000000U);
      }
  }

  TEST(integration_closed_forms, BallWithASmoothCoefficient)
  {
    // The mean of exp(x) over a ball about 0 is 3 (r cosh r - sinh r)/r³.
    const Point<3> centre(0.5, 0.45, 0.52);
    const double   r           = 0.4;
    const auto     coefficient = Coefficient<3>::from_level_set(
          sphere(centre, r), [](const Point<3> &p) { return std::exp(p[0] - 0.5); }, 0.);
    EXPECT_NEAR(box_integral<3>(
                  coefficient, [](const Point<3> &) { return 1.; }, 2, 1e-9)
                  .first,
                4 * numbers::PI * (r * std::cosh(r) - std::sinh(r)), 1e-9);
  }

  TEST(integration_closed_forms, InterfacesThroughVerticesAndAlongFaces)
  {
    EXPECT_NEAR(
      volume_inside<3>([](const Point<3> &p) { return p[0] + p[1] + p[2] - 1; }, 4, 1e-8, 0),
      1. / 6, 1e-14);
    EXPECT_NEAR(volume_inside<3>(sphere<3>({0.5, 0.5, 0.5}, 0.25), 4, 1e-9, 0),
                ball_volume<3>(0.25), 1e-10);
    EXPECT_NEAR(volume_inside<2>(sphere<2>({0.5, 0.5}, 0.25), 4, 1e-11, 0), ball_volume<2>(0.25),
                1e-11);
    const auto fitted = Coefficient<3>::from_level_set(
      [](const Point<3> &p) { return (p[0] - 1. / 3) * std::exp(p[1]); }, 1., 0.);
    const auto [volume, report] = box_integral<3>(
      fitted, [](const Point<3> &) { return 1.; }, 3, 1e-8, 0);
    EXPECT_NEAR(volume, 1. / 3, 1e-14);
    EXPECT_EQ(report.n_cut_cells, 0U);
  }

  TEST(integration_closed_forms, LevelSetsThatTouchFacesOrAreFlatCostLittle)
  {
    const auto check = [](const ScalarOf<3> &level_set, const unsigned int n, const double exact,
                          const bool is_cut) {
      unsigned int n_evaluations  = 0;
      const auto [volume, report] = box_integral<3>(
        Coefficient<3>::from_level_set(
          [&](const Point<3> &p) { return ++n_evaluations, level_set(p); }, 1., 0.),
        [](const Point<3> &) { return 1.; }, n, 1e-8, 0);
      EXPECT_NEAR(volume, exact, 1e-12);
      EXPECT_EQ(report.n_cut_cells > 0, is_cut) << exact;
      EXPECT_EQ(report.n_inaccurate_cells, 0U) << exact;
      EXPECT_LT(n_evaluations, 3000 * 6 * n * n * n) << exact;
    };
    check(
      [](const Point<3> &p) {
        return std::max({std::abs(p[0] - 0.5), std::abs(p[1] - 0.5), std::abs(p[2] - 0.5)}) - 0.25;
      },
      4, 0.125, false);
    check([](const Point<3> &p) { return std::pow(p[0] - 0.5, 3); }, 4, 0.5, false);
    check([](const Point<3> &p) { return std::pow(p[0] - p[1], 2); }, 3, 0, false);
    check([](const Point<3> &p) { return std::pow(p[0] - 0.43, 3); }, 4, 0.43, true);
    check([](const Point<3> &p) { return std::cbrt(p[2] - 0.27); }, 3, 0.27, true);
  }

  TEST(integration_closed_forms, NestedCurvedLevelSetsMakeAThinShell)
  {
    const auto check = [](const auto centre) {
      constexpr int dim           = std::decay_t<decltype(centre)>::dimension;
      using C                     = Coefficient<dim>;
      const C shell               = C::from_level_set(sphere(centre, 0.301),
                                                      C::from_level_set(sphere(centre, 0.3), 0., 1.), 0.);
      const auto [volume, report] = box_integral<dim>(
        shell, [](const Point<dim> &) { return 1.; }, 3, 1e-8);
      EXPECT_NEAR(volume, ball_volume<dim>(0.301) - ball_volume<dim>(0.3), 1e-9);
      EXPECT_EQ(report.n_inaccurate_cells, 0U);
    };
    check(Point<2>(0.47, 0.52));
    check(Point<3>(0.47, 0.52, 0.45));
  }

  TEST(integration_closed_forms, TheReportedErrorCoversThatOfANarrowPeak)
  {
    std::mt19937                           engine(5);
    std::uniform_real_distribution<double> random(0.3, 0.7);
    for (const double width : {2e-2, 1e-3, 1e-5})
      {
        const Point<2> centre(random(engine), random(engine));
        const auto     exponent = [&](const Point<2> &p) {
          return -p.distance_square(centre) / (width * width);
        };
        const Coefficient<2> peak = [&](const Point<2> &p) {
          return 1 + std::exp(exponent(p)) / (numbers::PI * width * width);
        };
        const auto [integral, report] = box_integral<2>(
          peak.with_peaks({exponent}), [](const Point<2> &) { return 1.; }, 4, 1e-8);
        EXPECT_NEAR(integral, 2, 2 * report.estimated_error + 1e-12) << width;
        EXPECT_LT(report.estimated_error, 1e-6) << width;
      }
  }

  TEST(integration_closed_forms, Kinks)
  {
    // Two balls of radius r whose centres are d apart overlap in a lens.
    const double r = 0.25, d = 0.3;
    const auto   discs = [a = sphere<2>({0.33, 0.46}, r), b = sphere<2>({0.57, 0.64}, r)](
                         const Point<2> &p) { return std::min(a(p), b(p)); };
    EXPECT_NEAR(volume_inside<2>(discs, 3, 1e-10),
                2 * ball_volume<2>(r) - 2 * r * r * std::acos(d / 2 / r) +
                  d / 2 * std::sqrt(4 * r * r - d * d),
                1e-10);
    const auto balls = [a = sphere<3>({0.4, 0.41, 0.37}, r), b = sphere<3>({0.5, 0.61, 0.57}, r)](
                         const Point<3> &p) { return std::min(a(p), b(p)); };
    expect_accurate_or_reported<3>(
      balls, 2 * ball_volume<3>(r) - numbers::PI / 12 * (4 * r + d) * std::pow(2 * r - d, 2), 3,
      1e-8);
    expect_accurate_or_reported<3>(
      [](const Point<3> &p) {
        return std::max({std::abs(p[0] - 0.5), std::abs(p[1] - 0.5), std::abs(p[2] - 0.5)}) - 0.25;
      },
      0.125, 3, 1e-6);
    for (const double distortion : {0., 0.12})
      {
        EXPECT_NEAR(volume_inside<2>(
                      [](const Point<2> &p) {
                        return std::max(std::abs(p[0] - 0.5), std::abs(p[1] - 0.5)) - 0.25;
                      },
                      4, 1e-10, distortion),
                    0.25, 1e-10);
      }
  }

  TEST(integration_closed_forms, NestedPlanesMakeAnExactEdge)
  {
    using C        = Coefficient<3>;
    const C corner = C::from_level_set(
      [](const Point<3> &p) { return p[0] - 0.3; },
      C::from_level_set([](const Point<3> &p) { return p[1] - 0.6; }, 1., 0.), 0.);
    EXPECT_NEAR(box_integral<3>(
                  corner, [](const Point<3> &) { return 1.; }, 3, 1e-3)
                  .first,
                0.18, 1e-14);
  }

  TEST(integration_closed_forms, VoxelSumsOnCoarserAndFinerMeshes)
  {
    check_voxel_sums<2>({37, 16}, 4);
    check_voxel_sums<2>({3, 2}, 12);
    check_voxel_sums<3>({13, 8, 6}, 2);
    check_voxel_sums<3>({2, 3, 2}, 5);
  }

  TEST(integration_closed_forms, SmoothFunctionsMeetTheTolerance)
  {
    for (const double tolerance : {1e-4, 1e-8, 1e-12})
      for (const double a : {0.1, 3., 40.})
        {
          const Integral result = reference_moments<2>(
            [&](const Point<2> &p) { return std::exp(-a * p[0]); }, 0, tolerance);
          EXPECT_NEAR(result.moments[0], (a + std::expm1(-a)) / (a * a), tolerance / 2) << a;
          EXPECT_EQ(result.report.n_inaccurate_cells, 0U);
        }
  }

  TEST(integration_closed_forms, AHiddenJumpIsSubdividedWithBoundedWorkAndReported)
  {
    unsigned int   n_evaluations = 0;
    const Integral result        = reference_moments<3>(
      [&](const Point<3> &p) {
        return ++n_evaluations, p[0] + 2 * p[1] + 3 * p[2] < 0.9 ? 1. : 0.;
      },
      0, 1e-8);
    const double error = std::abs(result.moments[0] - std::pow(0.9, 3) / 36) * 6;
    EXPECT_LT(error, 2e-3);
    EXPECT_LT(n_evaluations, 2 * IntegrationControl().max_evaluations_per_cell);
    EXPECT_EQ(result.report.n_inaccurate_cells, 1U);
    EXPECT_GT(result.report.estimated_error, error);
  }

  TEST(integration_closed_forms, TheUsersRuleRefersToTheCellsOwnVertices)
  {
    // The operator reorders vertices, which a rule without symmetry would notice.
    const Point<3> point(0.1, 0.2, 0.3);
    double         expected = 0;
    const auto     rule     = [&](const auto &) { return Quadrature<3>({point}, {1. / 6}); };
    const auto     value    = [](const Point<3> &p) { return 1 + p[0] * p[2]; };
    const auto     mesh     = distributed_box<3>(3);
    for (const auto &cell : mesh->active_cell_iterators())
      {
        const Point<3> p = linear_mapping<3>().transform_unit_to_real_cell(cell, point);
        expected += cell->measure() * value(p) * p[1] * p[1];
      }
    EXPECT_NEAR(box_integral<3>(
                  Coefficient<3>(value).with_quadrature(rule),
                  [](const Point<3> &p) { return p[1]; }, 3, 1e-8)
                  .first,
                expected, 1e-13);
  }

  TEST(integration_closed_forms, UsesTheUsersRule)
  {
    // The cells of the material 1 get half the weight, and the others DoGIP's own integration.
    const Coefficient<2> custom =
      Coefficient<2>(3.).with_quadrature([](const auto &cell) -> std::optional<Quadrature<2>> {
        if (cell->material_id() == 2)
          return std::nullopt;
        const QGaussSimplex<2> rule(3);
        std::vector<double>    weights = rule.get_weights();
        for (double &weight : weights)
          weight /= 2;
        return Quadrature<2>(rule.get_points(), weights);
      });
    EXPECT_NEAR(box_integral<2>(
                  custom, [](const Point<2> &p) { return p[0]; }, 4, 1e-8, 0)
                  .first,
                1. / 16 + 7. / 8, 1e-13);
    const auto outside =
      Coefficient<2>(1.).with_quadrature([](const auto &) { return QGauss<2>(2); });
    expect_error({"reference simplex"}, [&] {
      box_integral<2>(
        outside, [](const Point<2> &) { return 1.; }, 1, 1e-8);
    });
  }
} // namespace DoGIP::tests



#include <bitset>

#include "solvers/solving.h"

namespace DoGIP::tests
{
  namespace
  {
    template <int dim>
    void
    expect_exact_polynomial(const Space<dim> &space)
    {
      const PowerOfLinear<dim> exact{space.dof_handler.get_fe().degree};
      const Solved             solved =
        solve<dim>(space.make_operator({1., 2.}, on_all_sides<dim>(exact)),
                   {[&](const Point<dim> &p) { return 2 * exact(p) - exact.laplacian(p); }});
      EXPECT_LT(l2_error<dim>(space, solved.solution, exact), 1e-11)
        << dim << "D, degree " << exact.degree;
      EXPECT_LT(solved.report.n_iterations, 50U);
    }

    /** The L2 error for u = sin(k·x) and the diffusion 1 + x², with u given on the boundary. */
    template <int dim>
    double
    manufactured_error(const Space<dim> &space, const double frequency)
    {
      const Tensor<1, dim> k      = frequency * PowerOfLinear<dim>{1}.slope;
      const auto           exact  = [&](const Point<dim> &p) { return std::sin(k * p + 1); };
      const auto           source = [&](const Point<dim> &p) {
        return (1 + p[0] * p[0]) * k.norm_square() * exact(p) -
               2 * p[0] * k[0] * std::cos(k * p + 1);
      };
      const Operator<dim> matrix = space.make_operator(
        {[](const Point<dim> &p) { return 1 + p[0] * p[0]; }}, on_all_sides<dim>(exact), 1e-11);
      return l2_error<dim>(space, solve<dim>(matrix, {source}).solution, exact);
    }

    template <int dim>
    void
    check_rates()
    {
      for (unsigned int degree = 1; degree <= max_degree(dim); ++degree)
        {
          const unsigned int n     = dim == 2 ? 6 : degree <= 2 ? 4 : 2;
          const auto         error = [&](const unsigned int n_intervals) {
            return manufactured_error(
                      Space<dim>(distributed_box<dim>(n_intervals, degree, 0), degree),
              dim == 2 ? 2. * degree : 2.);
          };
          EXPECT_NEAR(std::log2(error(n) / error(2 * n)), degree + 1, 0.3)
            << dim << "D, degree " << degree;
        }
    }

    /** The unit ball of the 1-norm. Each orthant is the part x > y > z of a box, sheared. */
    template <int dim>
    std::unique_ptr<Triangulation<dim>>
    diamond(const unsigned int n_intervals)
    {
      const Mesh<dim>         box = make_box_mesh<dim>(n_intervals, MPI_COMM_SELF);
      std::vector<Point<dim>> vertices;
      std::map<std::array<long, dim>, unsigned int> numbers;
      std::vector<CellData<dim>>                    cells;
      for (const auto &cell : box.triangulation->active_cell_iterators())
        for (unsigned int signs = 0; signs < 1U << dim && cell->center()[0] > cell->center()[1] &&
                                     cell->center()[1] >= cell->center()[dim - 1];
             ++signs)
          {
            auto &corners = cells.emplace_back(dim + 1).vertices;
            for (unsigned int v = 0; v <= dim; ++v)
              {
                Point<dim>            point;
                std::array<long, dim> key{};
                for (unsigned int i = 0; i < dim; ++i)
                  {
                    point[i] = (cell->vertex(v)[i] - (i + 1 < dim ? cell->vertex(v)[i + 1] : 0)) *
                               ((signs >> i & 1) == 1 ? -1 : 1);
                    key[i] = std::lround(point[i] * n_intervals);
                  }
                corners[v] = numbers.emplace(key, numbers.size()).first->second;
                vertices.resize(numbers.size(), point);
              }
            if (std::bitset<3>(signs).count() % 2 == 1)
              std::swap(corners[0], corners[1]);
          }
      Triangulation<dim> serial;
      serial.create_triangulation(vertices, cells, {});
      return distribute(serial);
    }

    /** The rate of the L2 error for u = 0 on the unit sphere, where the mesh only approximates it.
     */
    template <int dim>
    double
    rate_on_ball(const unsigned int degree,
                 const unsigned int geometry_degree,
                 const unsigned int n_refinements)
    {
      // From the ball of the 1-norm to that of the 2-norm. It is smooth on each orthant but for the
      // centre, where the power flattens it.
      const auto inflate = [&](const Point<dim> &p) {
        const double sum = std::abs(p[0]) + std::abs(p[1]) + (dim == 3 ? std::abs(p[dim - 1]) : 0);
        return sum == 0 ? p : p * (1 + std::pow(sum, geometry_degree) * (sum / p.norm() - 1));
      };
      const auto exact = [](const Point<dim> &p) { return 1 - p.square() * p.square(); };
      const auto error = [&](const unsigned int level) {
        Space<dim> space(diamond<dim>(1U << level), degree);
        space.mapping = std::make_shared<WarpedMapping<dim>>(geometry_degree, inflate);
        return l2_error<dim>(
          space,
          solve<dim>(space.make_operator({1.}, {{0, 0.}}, 1e-7),
                     {[](const Point<dim> &p) { return 4 * (dim + 2) * p.square(); }})
            .solution,
          exact);
      };
      return std::log2(error(n_refinements) / error(n_refinements + 1));
    }
  } // namespace

  TEST(solvers_accuracy, ReproducesPolynomialsOnShuffledMeshes)
  {
    for (unsigned int degree = 1; degree <= max_degree(2); ++degree)
      expect_exact_polynomial(Space<2>(distributed_box<2>(4, degree), degree));
    for (unsigned int degree = 1; degree <= max_degree(3); ++degree)
      expect_exact_polynomial(Space<3>(distributed_box<3>(2, degree), degree));
    for (const unsigned int degree : {1, 2, 5})
      expect_exact_polynomial(Space<2>(locally_refined_square(8), degree));
  }

  TEST(solvers_accuracy, ConvergesAtRateDegreePlusOneOnTriangles)
  {
    check_rates<2>();
  }

  TEST(solvers_accuracy, ConvergesAtRateDegreePlusOneOnTetrahedra)
  {
    check_rates<3>();
  }

  TEST(solvers_accuracy, ConvergesAtTheRateThatTheGeometryAllows)
  {
    EXPECT_NEAR(rate_on_ball<2>(3, 1, 3), 2, 0.2);
    EXPECT_NEAR(rate_on_ball<2>(2, 2, 4), 3, 0.2);
    EXPECT_NEAR(rate_on_ball<2>(4, 4, 4), 5, 0.3);
    EXPECT_NEAR(rate_on_ball<3>(2, 1, 2), 2, 0.3);
    EXPECT_NEAR(rate_on_ball<3>(2, 2, 2), 3, 0.4);
  }

  TEST(solvers_accuracy, AnImageOfALaminateGivesTheSolutionOfItsLevelSet)
  {
    const auto check = [](const auto &space) {
      constexpr int            dim   = std::decay_t<decltype(*space.triangulation)>::dimension;
      std::vector<std::size_t> sizes = {7, 3, 2};
      sizes.resize(dim);
      std::vector<std::uint8_t> greys(dim == 2 ? 21 : 42);
      for (unsigned int i = 0; i < greys.size(); ++i)
        greys[i] = i % 7 < 3 ? 50 : 1;
      const auto image =
        Coefficient<dim>::from_image(Image(sizes, greys), create_unit_bounding_box<dim>());
      const auto level_set = Coefficient<dim>::from_level_set(
        [](const Point<dim> &p) { return p[0] - 3. / 7; }, 50., 1.);
      const auto solution = [&](const Coefficient<dim> &c) {
        return solve<dim>(space.make_operator({c, c}, {{0, 1.}}), {c, {{3, c}}}).solution;
      };
      DistributedVector difference = solution(image);
      const double      norm       = difference.l2_norm();
      difference -= solution(level_set);
      EXPECT_LT(difference.l2_norm(), 1e-10 * norm);
    };
    check(Space<2>(distributed_box<2>(5), 4));
    check(Space<3>(distributed_box<3>(3), 3));
  }

  TEST(solvers_accuracy, DoesNotDependOnUnits)
  {
    const auto scaled_energy = [](const double length, const double conductivity) {
      const Mesh<3> mesh =
        make_box_mesh<3>({3, 3, 3}, {length, length, length}, MPI_COMM_WORLD, 0.1);
      const Space<3>    space(mesh.triangulation, 2);
      const Operator<3> matrix =
        space.make_operator({[&](const Point<3> &p) { return conductivity * (1 + p[0] / length); }},
                            {{0, 0.}, {1, 1.}});
      const Solved solved = solve<3>(matrix, {conductivity / length / length});
      return std::pair(matrix.bilinear_form(solved.solution, solved.solution) / length /
                         conductivity,
                       1. * solved.report.n_iterations);
    };
    const auto [energy, iterations] = scaled_energy(1, 1);
    for (const auto &[length, conductivity] : {std::pair(1e-9, 1e-40), std::pair(1e9, 1e40)})
      {
        const auto scaled = scaled_energy(length, conductivity);
        EXPECT_NEAR(scaled.first, energy, 1e-11);
        EXPECT_NEAR(scaled.second, iterations, 1);
      }
  }
} // namespace DoGIP::tests

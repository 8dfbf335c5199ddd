#include "solvers/solving.h"

namespace DoGIP::tests
{
  namespace
  {
    template <int dim>
    std::set<unsigned int>
    all_axes()
    {
      return dim == 2 ? std::set{0U, 1U} : std::set{0U, 1U, 2U};
    }

    /** The values of a function at the same points of two opposite sides, from whichever rank has
     * them. */
    template <int dim>
    void
    expect_equal_traces(const unsigned int degree, const unsigned int n_intervals)
    {
      const Space<dim>          space(distributed_box<dim>(n_intervals, degree, 0), degree);
      AffineConstraints<double> constraints;
      make_periodicity_constraints<dim>(*space.mapping, space.dof_handler, all_axes<dim>(),
                                        constraints, Point<dim>::unit_vector(1));
      DistributedVector values(space.dof_handler.locally_owned_dofs(),
                               DoFTools::extract_locally_relevant_dofs(space.dof_handler),
                               MPI_COMM_WORLD);
      set_owned(values, random_values(values.size(), 1));
      constraints.distribute(values);
      values.update_ghost_values();

      const auto value_at = [&](const Point<dim> &point) {
        double         value = 0;
        Vector<double> local(space.dof_handler.get_fe().n_dofs_per_cell());
        for (const auto &cell : space.dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            if (const Point<dim> unit = space.mapping->transform_real_to_unit_cell(cell, point);
                cell->reference_cell().contains_point(unit, 1e-12))
              {
                cell->get_dof_values(values, local);
                for (unsigned int i = 0; i < local.size(); ++i)
                  value += local[i] * cell->get_fe().shape_value(i, unit);
              }
        return Utilities::MPI::sum(value, MPI_COMM_WORLD);
      };
      const Vector<double> random = random_values(10 * dim, 2);
      for (unsigned int trial = 0; trial < 10; ++trial)
        {
          Point<dim> low;
          for (unsigned int i = 0; i < dim; ++i)
            low[i] = i == trial % dim ? 0 : std::abs(random[trial * dim + i]);
          EXPECT_NEAR(value_at(low + Point<dim>::unit_vector(trial % dim)) - value_at(low),
                      trial % dim == 1 ? 1 : 0, 1e-10)
            << degree;
        }
    }
  } // namespace

  TEST(problems_periodic, TracesAreEqualAtEveryDegree)
  {
    for (unsigned int degree = 1; degree <= max_degree(2); ++degree)
      expect_equal_traces<2>(degree, 1 + degree % 4);
    for (unsigned int degree = 1; degree <= max_degree(3); ++degree)
      expect_equal_traces<3>(degree, 2 + degree % 2);
  }

  TEST(problems_periodic, AllPreconditionersHandleTheNullSpace)
  {
    const Space<2>            space(make_box_mesh<2>(24, MPI_COMM_WORLD).triangulation, 6);
    AffineConstraints<double> constraints;
    make_periodicity_constraints<2>(*space.mapping, space.dof_handler, {0, 1}, constraints);
    Operator<2> matrix;
    matrix.reinit(*space.mapping, space.dof_handler, constraints, {1.});
    const auto exact = [](const Point<2> &p) {
      return std::sin(2 * numbers::PI * (p[0] + p[1]) + 1);
    };
    for (const auto &[kind, limit] :
         {std::pair(Preconditioner::multigrid, 25U), std::pair(Preconditioner::amg, 200U),
          std::pair(Preconditioner::jacobi, 2000U)})
      EXPECT_LT(l2_error<2>(space,
                            solve<2>(matrix, {[&](const Point<2> &p) {
                                       return 8 * numbers::PI * numbers::PI * exact(p);
                                     }},
                                     {1e-9, limit, kind})
                              .solution,
                            exact),
                1e-7);
  }

  TEST(problems_periodic, CombinesWithDirichletValuesOnOtherSides)
  {
    const Space<3>            space(make_box_mesh<3>(3, MPI_COMM_WORLD).triangulation, 3);
    const auto                exact = [](const Point<3> &p) { return 2 * p[0] + p[2] * p[2]; };
    AffineConstraints<double> constraints = space.constraints({{4, exact}, {5, exact}});
    make_periodicity_constraints<3>(*space.mapping, space.dof_handler, {0, 1}, constraints,
                                    Point<3>(2, 0, 0));
    Operator<3> matrix;
    matrix.reinit(*space.mapping, space.dof_handler, constraints, {1.});
    EXPECT_LT(l2_error<3>(space, solve<3>(matrix, {-2.}).solution, exact), 1e-11);
    expect_error({"in one call"}, [&] {
      make_periodicity_constraints<3>(*space.mapping, space.dof_handler, {0}, constraints);
    });
  }

  TEST(problems_periodic, ACellMayBeOneElementThick)
  {
    const auto layers =
      Coefficient<3>::from_level_set([](const Point<3> &p) { return p[0] - 0.25; }, 10., 1.);
    for (const unsigned int degree : {1, 2, 3, 4})
      for (const unsigned int n_y : {1, 3})
        {
          const Space<3> space(
            make_box_mesh<3>({4, n_y, 1}, {1, 0.7, 0.1}, MPI_COMM_WORLD).triangulation, degree);
          const Homogenization<3> bounds = homogenize(*space.mapping, space.dof_handler, layers);
          EXPECT_NEAR(bounds.upper[0][0], 1 / 0.775, 1e-10) << degree;
          EXPECT_NEAR(bounds.upper[1][1], 3.25, 1e-10) << degree;
          EXPECT_NEAR(bounds.upper[2][2], 3.25, 1e-10) << degree;
          EXPECT_LE(bounds.solver_report.residual, 1e-10) << degree;
        }
  }

  TEST(problems_periodic, HomogenizationRefusesARuleThatLeavesPoresOut)
  {
    const Space<2> space(make_box_mesh<2>(3, MPI_COMM_WORLD).triangulation, 1);
    const auto     half = Coefficient<2>(1.).with_quadrature(
      [](const auto     &/*cell*/) { return Quadrature<2>({Point<2>(0.3, 0.3)}, {0.25}); });
    expect_error({"does not cover"}, [&] { homogenize(*space.mapping, space.dof_handler, half); });
  }

  TEST(problems_periodic, RefusesSidesThatDoNotMatch)
  {
    const Space<2>            space(distributed_box<2>(3), 2);
    AffineConstraints<double> constraints;
    expect_error({"not periodic", "no partner"}, [&] {
      make_periodicity_constraints<2>(*space.mapping, space.dof_handler, {0}, constraints);
    });
  }
} // namespace DoGIP::tests

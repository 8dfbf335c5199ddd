#include <deal.II/fe/fe_system.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

// K + c M as one operator.

namespace DoGIP::tests
{
  namespace
  {
    /** A body without supports, which only its mass term holds. */
    template <int dim>
    struct FreeBody
    {
      explicit FreeBody(const unsigned int degree)
        : mesh(make_box_mesh<dim>(4, MPI_COMM_WORLD, 0.1))
        , dof_handler(*mesh.triangulation)
      {
        distribute_dofs(dof_handler, FESystem<dim>(FE_SimplexLagrange<dim>(degree), dim));
      }

      ElasticOperator<dim>
      make_operator(const ElasticMaterial<dim> &material) const
      {
        ElasticOperator<dim> matrix;
        matrix.reinit(*mesh.mapping, dof_handler,
                      make_support_constraints<dim>(*mesh.mapping, dof_handler, {}), material);
        return matrix;
      }

      const Mesh<dim> mesh;
      DoFHandler<dim> dof_handler;
    };

    /** The force m r gives the rigid motion r, which a null space that ignored the mass would
     * refuse or remove. */
    template <int dim>
    void
    expect_rigid_motion(const unsigned int                               degree,
                        const Coefficient<dim>                          &young,
                        const std::function<double(const Point<dim> &)> &mass)
    {
      const FreeBody<dim>        body(degree);
      const ElasticOperator<dim> matrix = body.make_operator({young, 0.3, Plane::strain, {}, mass});
      ElasticLoad<dim>           load;
      load.force[0] = [&](const Point<dim> &p) { return mass(p) * (1 - p[1]); };
      load.force[1] = [&](const Point<dim> &p) { return mass(p) * p[0]; };
      DistributedVector rhs, solution;
      matrix.compute_rhs(rhs, load);
      EXPECT_LE(Solver<dim>(matrix).solve(solution, rhs).n_iterations, 40U);
      Point<dim> point;
      point[0]                        = 0.9;
      point[1]                        = 0.2;
      const std::vector<double> found = Probes<dim>(matrix, {point}).values(solution)[0];
      EXPECT_NEAR(found[0], 0.8, 1e-7);
      EXPECT_NEAR(found[1], 0.9, 1e-7);
    }
  } // namespace

  TEST(problems_elastic_mass, HoldsAFreeBody)
  {
    for (const unsigned int degree : {1, 3})
      {
        expect_rigid_motion<2>(degree, 10., [](const Point<2> &p) { return 1 + p[0]; });
        expect_rigid_motion<3>(degree, 10., [](const Point<3> & /*p*/) { return 1e3; });
      }
    // The mass may lie in a part of the body only, and the body may have a hole.
    expect_rigid_motion<2>(
      2, 10., [](const Point<2> &p) { return std::pow(std::max(0.3 - p[1], 0.), 8) * 1e6; });
    expect_rigid_motion<2>(
      2, Coefficient<2>::from_level_set([](const Point<2> &p) { return p[1] - 0.6; }, 10., 0.),
      [](const Point<2> & /*p*/) { return 2.; });
  }

  TEST(problems_elastic_mass, MustNotBeNegative)
  {
    expect_error({"mass", "negative"}, [] {
      FreeBody<2>(1).make_operator({1., 0.3, Plane::strain, {}, -1.});
    });
  }
} // namespace DoGIP::tests

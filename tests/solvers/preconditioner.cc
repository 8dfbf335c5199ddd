#include <deal.II/lac/block_linear_operator.h>
#include <deal.II/lac/la_parallel_block_vector.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_gmres.h>

#include "solvers/solving.h"
#include "support/layouts.h"

// PreconditionMultigrid in the hands of deal.II's solvers.

namespace DoGIP::tests
{
  namespace
  {
    template <int dim>
    DistributedVector
    random_vector(const Operator<dim> &matrix, const unsigned int seed)
    {
      DistributedVector vector;
      matrix.initialize_dof_vector(vector);
      const std::vector<double> entries = random_entries(vector.locally_owned_size(), seed);
      std::copy(entries.begin(), entries.end(), vector.begin());
      return vector;
    }

    /** Check linearity and symmetry, and that CG and GMRES reach a true residual in few iterations.
     */
    template <int dim>
    void
    expect_good_preconditioner(const Operator<dim>    &matrix,
                               const unsigned int      max_iterations,
                               const MultigridOptions &options = {})
    {
      PreconditionMultigrid<dim> multigrid;
      multigrid.initialize(matrix, options);
      const DistributedVector u = random_vector(matrix, 1), v = random_vector(matrix, 2);
      DistributedVector       of_u(u), of_v(u), sum(u), of_sum(u);
      sum.sadd(3, -0.7, v);
      multigrid.vmult(of_u, u);
      multigrid.Tvmult(of_v, v);
      multigrid.vmult(of_sum, sum);
      EXPECT_GT(of_u * u, 0);
      EXPECT_NEAR(of_u * v, of_v * u, 1e-9 * std::sqrt((of_u * u) * (of_v * v)));
      of_sum.add(-3, of_u, 0.7, of_v);
      EXPECT_LT(of_sum.l2_norm(), 1e-9 * of_u.l2_norm());

      DistributedVector rhs(u), solution(u), residual(u);
      matrix.vmult(rhs, u);
      SolverControl control(max_iterations, 1e-10 * rhs.l2_norm());
      const auto    check = [&](auto solver) {
        solution = 0;
        solver->solve(matrix, solution, rhs, multigrid);
        matrix.vmult(residual, solution);
        residual -= rhs;
        EXPECT_LT(residual.l2_norm(), 2 * control.tolerance());
      };
      SolverGMRES<DistributedVector>::AdditionalData from_right;
      from_right.right_preconditioning = true;
      check(std::make_unique<SolverCG<DistributedVector>>(control));
      check(std::make_unique<SolverGMRES<DistributedVector>>(control, from_right));
    }
  } // namespace

  TEST(solvers_preconditioner, IsLinearAndSymmetricAndServesCGAndGMRES)
  {
    for (const unsigned int degree : {1, 2, 4})
      {
        SCOPED_TRACE(degree);
        const Space<2> space(distributed_box<2>(degree == 1 ? 40 : 12), degree);
        expect_good_preconditioner(space.make_operator({1e3}, {{0, 1.}}), 25);
        expect_good_preconditioner(space.make_operator({1.}), 25);
        for (const double factor_memory : {0., 1e9})
          expect_good_preconditioner(space.make_operator({ball_in_box<2>(1e3, 1.)}, {{0, 1.}}), 40,
                                     {150, false, factor_memory});
      }
    const Space<2> refined(locally_refined_square(6), 2);
    expect_good_preconditioner(refined.make_operator({1., 1.}), 25);
  }

  TEST(solvers_preconditioner, ServesElasticBodiesThatAreHeldOrFree)
  {
    ElasticProblem<3> body;
    body.young                                 = 100.;
    body.poisson                               = 0.3;
    const Mesh<3> mesh                         = make_box_mesh<3>(3, MPI_COMM_WORLD, 0.1);
    const auto    expect_good_with_any_factors = [&] {
      const DiscreteElasticProblem<3> discrete(body, mesh, {3});
      for (const double factor_memory : {0., 1e5, 1e9})
        expect_good_preconditioner(discrete.matrix, 35, {150, false, factor_memory});
    };
    expect_good_with_any_factors();
    body.displacement["0"] = {0., 0., 0.};
    expect_good_with_any_factors();
  }

  TEST(solvers_preconditioner, IsALinearOperatorAndABlock)
  {
    using BlockVector = LinearAlgebra::distributed::BlockVector<double>;
    const Space<2>    space(distributed_box<2>(10), 3);
    const Operator<2> stiff = space.make_operator({1., 3.}), mass = space.make_operator({0., 1.});
    PreconditionMultigrid<2> multigrid;
    multigrid.initialize(stiff, {150, /*allows_float*/ true});
    EXPECT_EQ(multigrid.get_plan().describe(), "multigrid over the degrees 3, 1, in float");

    const auto a         = linear_operator<DistributedVector>(stiff),
               m         = linear_operator<DistributedVector>(mass),
               cycle     = linear_operator<DistributedVector>(multigrid);
    const auto  system   = block_operator<2, 2, BlockVector>({{{{a, m}}, {{m, a}}}});
    const auto  diagonal = block_diagonal_operator<2, BlockVector>(std::array{cycle, cycle});
    BlockVector exact(2);
    exact.block(0) = random_vector(stiff, 1);
    exact.block(1) = random_vector(stiff, 2);
    exact.collect_sizes();
    BlockVector rhs(exact), solution(exact);
    system.vmult(rhs, exact);
    solution = 0;
    SolverControl control(25, 1e-10 * rhs.l2_norm());
    SolverCG<BlockVector>(control).solve(system, solution, rhs, diagonal);
    solution -= exact;
    EXPECT_LT(solution.linfty_norm(), 1e-7);
  }

  TEST(solvers_preconditioner, OutlivesItsOperatorAndRefusesMisuse)
  {
    const Space<2>           space(distributed_box<2>(4), 2);
    PreconditionMultigrid<2> multigrid;
    DistributedVector        u, v, wrong(3);
    expect_error({"initialize()"}, [&] { multigrid.vmult(u, v); });
    multigrid.initialize(space.make_operator({0., 2.}));
    multigrid.initialize_dof_vector(u);
    multigrid.initialize_dof_vector(v);
    v = 1e-200;
    multigrid.vmult(u, v);
    EXPECT_GT(u.linfty_norm(), 1e-200);
    expect_error({"layout"}, [&] { multigrid.vmult(u, wrong); });
  }
} // namespace DoGIP::tests

#include <deal.II/lac/linear_operator.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_vector.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  TEST(operators_interface, TakesVectorsWithAnyGhostsAndOfAnyType)
  {
    const Space<2>       space(distributed_box<2>(4), 2);
    const Operator<2>    matrix = space.make_operator({1., 2.});
    const Vector<double> values = random_values(matrix.m(), 1);
    Vector<double>       expected(values.size());
    ReferenceSystem<2>(
      space, space.constraints(),
      {[](auto &, auto) { return unit_symmetric_tensor<2>(); }, [](auto &, auto) { return 2.; }})
      .matrix.vmult(expected, values);

    const IndexSet &owned   = space.dof_handler.locally_owned_dofs(),
                   relevant = DoFTools::extract_locally_relevant_dofs(space.dof_handler);
    DistributedVector bare(owned, MPI_COMM_WORLD), ghosted(owned, relevant, MPI_COMM_WORLD);
    set_owned(bare, values);
    ghosted.update_ghost_values();
    matrix.vmult(ghosted, bare);
    EXPECT_LT(relative_error(std::as_const(ghosted), expected), 1e-13);
    EXPECT_FALSE(ghosted.has_ghost_elements());
    ghosted.copy_locally_owned_data_from(bare);
    ghosted.update_ghost_values();
    matrix.Tvmult(bare, ghosted);
    EXPECT_LT(relative_error(bare, expected), 1e-13);

    TrilinosWrappers::MPI::Vector src, dst, ghosted_src(owned, relevant, MPI_COMM_WORLD);
    matrix.initialize_dof_vector(src);
    matrix.initialize_dof_vector(dst);
    set_owned(src, values);
    ghosted_src = src;
    matrix.vmult(dst, ghosted_src);
    EXPECT_LT(relative_error(std::as_const(dst), expected), 1e-13);

    Vector<double> serial(values.size());
    if (Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
      expect_error({"serial Vector"}, [&] { matrix.vmult(serial, values); });
    else
      {
        matrix.vmult(serial, values);
        EXPECT_LT(relative_error(serial, expected), 1e-13);
      }
  }

  TEST(operators_interface, WorksInDealIISolvers)
  {
    const Space<2>         space(distributed_box<2>(4), 3);
    const PowerOfLinear<2> exact{3};
    const Operator<2>      matrix = space.make_operator({1.}, on_all_sides<2>(exact));
    DistributedVector      rhs, solution;
    matrix.compute_rhs(rhs, {[&](const Point<2> &p) { return -exact.laplacian(p); }});
    matrix.initialize_dof_vector(solution);

    PreconditionChebyshev<Operator<2>, DistributedVector> chebyshev;
    decltype(chebyshev)::AdditionalData                   data(3, 20);
    if (Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD) > 1)
      {
        data.preconditioner = std::make_shared<DiagonalMatrix<DistributedVector>>();
        matrix.compute_diagonal(data.preconditioner->get_vector());
        for (double &entry : data.preconditioner->get_vector())
          entry = 1 / entry;
      }
    chebyshev.initialize(matrix, data);
    SolverControl control(60, 1e-13);
    const auto    wrapped = linear_operator<DistributedVector>(matrix);
    SolverCG<DistributedVector>(control).solve(0.5 * (wrapped + transpose_operator(wrapped)),
                                               solution, rhs, chebyshev);
    space.constraints(on_all_sides<2>(exact)).distribute(solution);
    EXPECT_LT(l2_error<2>(space, solution, exact), 1e-11);
  }

  TEST(operators_interface, RefusesBadCoefficientsOnAllRanksAndKeepsItsState)
  {
    const Space<2> space(distributed_box<2>(4), 2);
    Operator<2>    matrix = space.make_operator({{}, 1.});
    // Only the last rank has the corner.
    const auto in_corner = [](const auto bad, const auto good) {
      return [=](const Point<2> &p) { return p[0] + p[1] > 1.9 ? bad : good; };
    };
    const Tensor<2, 2> identity = unit_symmetric_tensor<2>(), skew({{1, 0.5}, {0, 1}}),
                       indefinite({{1, 2}, {2, 1}});
    expect_error({"diffusion", "negative", "at (", "-2"},
                 [&] { matrix.update_coefficients({in_corner(-2., 1.)}); });
    expect_error({"not a finite number", "at (", "nan"},
                 [&] { matrix.update_coefficients({in_corner(std::nan(""), 1.)}); });
    expect_error({"not symmetric", "at (", "0.5"},
                 [&] { matrix.update_coefficients({in_corner(skew, identity)}); });
    expect_error({"not positive", "at (", "[1, 2; 2, 1]"},
                 [&] { matrix.update_coefficients({in_corner(indefinite, identity)}); });
    expect_error({"reaction", "negative"}, [&] { matrix.update_coefficients({1., -1.}); });
    expect_error({"reaction", "scalar"}, [&] { matrix.update_coefficients({1., identity}); });
    expect_error({"material 2"}, [&] {
      matrix.update_coefficients({Coefficient<2>::per_material({{1, 1.}})});
    });

    DistributedVector one;
    matrix.initialize_dof_vector(one);
    one = 1;
    EXPECT_NEAR(matrix.bilinear_form(one, one), 1, 1e-14);
  }

  TEST(operators_interface, RefusesBadArguments)
  {
    Space<2>          space(distributed_box<2>(3), 2);
    Operator<2>       matrix;
    DistributedVector vector, empty;
    expect_error({"reinit()"}, [&] { matrix.vmult(vector, empty); });
    expect_error({"distribute_dofs"}, [&] {
      matrix.reinit(*space.mapping, DoFHandler<2>(*space.triangulation),
                    AffineConstraints<double>(), {1.});
    });
    expect_error({"tolerance"}, [&] { space.make_operator({1.}, {}, 0); });
    expect_error({"boundary id 9", "0, 1, 2, 3"}, [&] { space.constraints({{9, 1.}}); });

    matrix = space.make_operator({1.}, {{0, 0.}});
    matrix.initialize_dof_vector(vector);
    expect_error({"layout", "initialize_dof_vector"}, [&] { matrix.vmult(vector, empty); });
    expect_error({"different vectors"}, [&] { matrix.vmult(vector, vector); });
    expect_error({"boundary id 9", "0, 1, 2, 3"}, [&] {
      matrix.compute_rhs(vector, {{}, {{9, 1.}}});
    });
    expect_error({"constraints differ"}, [&] {
      matrix.compute_rhs(vector, {}, space.constraints({{1, 0.}}));
    });

    DoFHandler<2> discontinuous(*space.triangulation);
    discontinuous.distribute_dofs(FE_SimplexDGP<2>(1));
    expect_error({"continuous", "FE_SimplexDGP"}, [&] {
      matrix.reinit(*space.mapping, discontinuous, AffineConstraints<double>(), {1.});
    });
    space.mapping = std::make_shared<WarpedMapping<2>>(
      2, [](const Point<2> &p) { return Point<2>(p[0] + std::sin(19 * p[0]) / 3, p[1]); });
    expect_error({"tangled"}, [&] { space.make_operator({1.}); });
  }

  TEST(operators_interface, NoticesAChangedTriangulation)
  {
    const std::shared_ptr<Triangulation<2>> triangulation = shared_box<2>(2);
    const Space<2>                          space(triangulation, 1);
    Operator<2>                             matrix = space.make_operator({1.});
    triangulation->refine_global();
    expect_error({"triangulation has changed"}, [&] { matrix.update_coefficients({2.}); });
  }

  TEST(operators_interface, StraightAndUncutCellsKeepTheirCheapWeights)
  {
    Space<2>   space(make_box_mesh<2>(40, MPI_COMM_SELF).triangulation, 4);
    const auto bytes = [&](const Coefficient<2> &diffusion) {
      return 1. * space.make_operator({diffusion}, {}, 1e-6).vmult_memory_consumption() -
             space.make_operator({}).vmult_memory_consumption();
    };
    const double constant = bytes(1.), smooth = bytes([](const Point<2> &p) { return 1 + p[0]; });
    EXPECT_NEAR(smooth - constant, 3200 * 28 * 8, 1);
    EXPECT_LT(
      bytes(Coefficient<2>::from_level_set([](const Point<2> &p) { return p[1] - 0.51; }, 1., 5.)) -
        constant,
      (smooth - constant) / 30);

    // One column of 40 bends. Its cells have three sets of weights.
    space.mapping = std::make_shared<WarpedMapping<2>>(2, [](const Point<2> &p) {
      return Point<2>(p[0] + std::pow(std::max(p[0] - 0.975, 0.), 2), p[1]);
    });
    EXPECT_NEAR(bytes(1.) - constant, 80 * (3 * 28 - 3) * 8, 1);
  }
} // namespace DoGIP::tests

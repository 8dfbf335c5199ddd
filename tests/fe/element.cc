#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_generator.h>

#include "base/dealii_versions.h"
#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  namespace
  {
    /** The error of deal.II's interpolation of a polynomial that the space contains. */
    template <int dim>
    double
    interpolation_error(const Space<dim> &space)
    {
      const PowerOfLinear<dim> exact{space.dof_handler.get_fe().degree};
      DistributedVector        values(space.dof_handler.locally_owned_dofs(),
                                      DoFTools::extract_locally_relevant_dofs(space.dof_handler),
                                      internal::communicator_of(space.dof_handler));
      VectorTools::interpolate(*space.mapping, space.dof_handler,
                               ScalarFunctionFromFunctionObject<dim>(exact), values);
      space.constraints().distribute(values);
      return l2_error<dim>(space, values, exact);
    }

    template <int dim>
    void
    check_interpolation_and_renumbering()
    {
      for (unsigned int degree = 3; degree <= max_degree(dim); ++degree)
        for (const bool is_shared : {false, true})
          {
            Space<dim> space(is_shared ? shared_box<dim>(2) : distributed_box<dim>(2, degree),
                             degree, is_shared ? NodeFamily::equispaced : NodeFamily::recursive);
            EXPECT_EQ(space.dof_handler.n_dofs(), Utilities::fixed_power<dim>(2 * degree + 1));
            EXPECT_LT(interpolation_error(space), 1e-13) << degree;
            DoFRenumbering::Cuthill_McKee(space.dof_handler);
            make_conforming(space.dof_handler);
            make_conforming(space.dof_handler);
            EXPECT_LT(interpolation_error(space), 1e-13) << degree;
            renumber_for_locality(space.dof_handler);
            EXPECT_LT(interpolation_error(space), 1e-13) << degree;
          }
    }

    /** All positive orders of the vertices of a tetrahedron. */
    std::vector<CellData<3>>
    positive_orders(std::vector<unsigned int> corners, const std::vector<Point<3>> &points)
    {
      std::vector<CellData<3>> cells;
      do
        if (cross_product_3d(points[corners[1]] - points[corners[0]],
                             points[corners[2]] - points[corners[0]]) *
              (points[corners[3]] - points[corners[0]]) >
            0)
          cells.emplace_back(4).vertices.assign(corners.begin(), corners.end());
      while (std::next_permutation(corners.begin(), corners.end()));
      return cells;
    }
  } // namespace

  TEST(fe_element, InterpolatesPolynomialsOnTrianglesAfterRenumbering)
  {
    check_interpolation_and_renumbering<2>();
  }

  TEST(fe_element, InterpolatesPolynomialsOnTetrahedraAfterRenumbering)
  {
    check_interpolation_and_renumbering<3>();
  }

  TEST(fe_element, HangingNodesKeepPolynomials)
  {
    for (unsigned int degree = 3; degree <= max_degree(2); ++degree)
      EXPECT_LT(interpolation_error(Space<2>(locally_refined_square(4), degree)), 1e-13) << degree;
  }

  TEST(fe_element, TwoTetrahedraAreContinuousInAllVertexOrders)
  {
    const std::vector<Point<3>> points = {
      {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.2, 0.3, 1}, {0.3, 0.1, -1}};
    const FE_SimplexLagrange<3> fe(4);
    const Vector<double>        values = random_values(55, 1);
    for (const CellData<3> &upper : positive_orders({0, 1, 2, 3}, points))
      for (const CellData<3> &lower : positive_orders({0, 1, 2, 4}, points))
        {
          Triangulation<3> triangulation;
          triangulation.create_triangulation(points, {upper, lower}, {});
          DoFHandler<3> dof_handler(triangulation);
          distribute_dofs(dof_handler, fe);
          ASSERT_EQ(dof_handler.n_dofs(), 55U);
          double jump = 0;
          for (const auto &cell : dof_handler.active_cell_iterators())
            {
              const Point<3> unit_point =
                linear_mapping<3>().transform_real_to_unit_cell(cell, {0.17, 0.31, 0});
              Vector<double> local(35);
              cell->get_dof_values(values, local);
              for (unsigned int i = 0; i < 35; ++i)
                jump += (cell->index() == 0 ? 1 : -1) * local[i] * fe.shape_value(i, unit_point);
            }
          EXPECT_NEAR(jump, 0, 1e-11);
        }
  }

  TEST(fe_element, EqualsFESimplexPAtDegreeTwo)
  {
    const FE_SimplexLagrange<3> ours(2);
    const FE_SimplexP<3>        theirs(2);
    const Point<3>              point(0.1, 0.2, 0.3);
    for (unsigned int i = 0; i < 10; ++i)
      {
        EXPECT_NEAR(ours.shape_value(i, point), theirs.shape_value(i, point), 1e-14);
        EXPECT_LT((ours.shape_grad(i, point) - theirs.shape_grad(i, point)).norm(), 1e-14);
        EXPECT_LT((ours.shape_grad_grad(i, point) - theirs.shape_grad_grad(i, point)).norm(),
                  1e-13);
      }
  }

  TEST(fe_element, SingleShapeFunctionsGiveAPolynomialAndItsDerivatives)
  {
    // The function is (1 + a·x)^k.
    const Tensor<1, 3> a({0.3, -0.2, 0.5});
    const Point<3>     point(0.1, 0.2, 0.3);
    const double       base = 1 + a * point;
    for (unsigned int k = 3; k <= max_degree(3); ++k)
      {
        const FE_SimplexLagrange<3> fe(k);
        double                      value    = -std::pow(base, k);
        Tensor<1, 3>                gradient = -std::pow(base, k - 1) * k * a;
        Tensor<2, 3> hessian = -std::pow(base, k - 2) * k * (k - 1) * outer_product(a, a);
        for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
          {
            const double at_node = std::pow(1 + a * fe.unit_support_point(i), k);
            value += at_node * fe.shape_value(i, point);
            gradient += at_node * fe.shape_grad(i, point);
            hessian += at_node * fe.shape_grad_grad(i, point);
          }
        EXPECT_NEAR(value, 0, 1e-13) << k;
        EXPECT_LT(gradient.norm(), 1e-12) << k;
        EXPECT_LT(hessian.norm(), 1e-11) << k;
      }
  }

  TEST(fe_element, WorksWithProjectOnASerialMesh)
  {
    const auto error_of_projection = [](const unsigned int degree, const Quadrature<2> &rule) {
      const Space<2>         space(make_box_mesh<2>(2, MPI_COMM_SELF).triangulation, degree);
      const PowerOfLinear<2> exact{degree};
      DistributedVector      values(space.dof_handler.n_dofs());
      VectorTools::project(*space.mapping, space.dof_handler, space.constraints(), rule,
                           ScalarFunctionFromFunctionObject<2>(exact), values);
      return l2_error<2>(space, values, exact);
    };
    EXPECT_LT(error_of_projection(3, QWitherdenVincentSimplex<2>(4)), 1e-9);
    if (!internal::matrix_free_stops_at_cubics)
      {
        EXPECT_LT(error_of_projection(5, QGaussJacobiSimplex<2>(6)), 1e-9);
      }
  }

  TEST(fe_element, HasGaussLobattoNodesOnEdges)
  {
    const FE_SimplexLagrange<2> fe(4);
    EXPECT_NEAR(fe.unit_support_point(3)[0], (1 - std::sqrt(3. / 7)) / 2, 1e-15);
    EXPECT_NEAR(FE_SimplexLagrange<2>(4, NodeFamily::equispaced).unit_support_point(3)[0], 0.25,
                1e-15);
    expect_error({"1 to 6", "7"}, [] { FE_SimplexLagrange<3>(7); });
    expect_error({"1 to 8", "0"}, [] { FE_SimplexLagrange<2>(0); });
  }

  TEST(fe_element, ProlongatesAndRestrictsPolynomials)
  {
    Triangulation<2> triangulation;
    GridGenerator::reference_cell(triangulation, ReferenceCells::Triangle);
    triangulation.refine_global();
    const FE_SimplexLagrange<2> fe(5);
    const PowerOfLinear<2>      exact{5};
    Vector<double>              parent(21), child(21), restricted(21), gathered(21);
    for (unsigned int i = 0; i < 21; ++i)
      parent[i] = exact(fe.unit_support_point(i));
    for (unsigned int c = 0; c < 4; ++c)
      {
        fe.get_prolongation_matrix(c).vmult(child, parent);
        fe.get_restriction_matrix(c).vmult(restricted, child);
        for (unsigned int i = 0; i < 21; ++i)
          {
            EXPECT_NEAR(child[i],
                        exact(linear_mapping<2>().transform_unit_to_real_cell(
                          triangulation.begin()->child(c), fe.unit_support_point(i))),
                        1e-13);
            gathered[i] = restricted[i] != 0 ? restricted[i] : gathered[i];
          }
      }
    EXPECT_LT(relative_error(gathered, parent), 1e-13);
  }

  TEST(fe_element, NeighboursAgreeOnTheDoFsOfASystemOnTriangles)
  {
    const auto        triangulation = shared_box<2>(3);
    const FESystem<2> fe(FE_SimplexLagrange<2>(4), 2);
    for (const bool by_hand : {false, true})
      {
        DoFHandler<2> dof_handler(*triangulation);
        dof_handler.distribute_dofs(fe);
        by_hand ? make_conforming(dof_handler) : distribute_dofs(dof_handler, fe);

        std::map<types::global_dof_index, Point<2>> places;
        std::vector<types::global_dof_index>        dofs(fe.n_dofs_per_cell());
        double                                      disagreement = 0;
        for (const auto &cell : dof_handler.active_cell_iterators())
          {
            if (cell->is_artificial())
              continue;
            cell->get_dof_indices(dofs);
            for (unsigned int i = 0; i < dofs.size(); ++i)
              {
                const Point<2> place =
                  linear_mapping<2>().transform_unit_to_real_cell(cell, fe.unit_support_point(i));
                disagreement += places.emplace(dofs[i], place).first->second.distance(place);
              }
          }
        EXPECT_LT(disagreement, 1e-12) << by_hand;
      }
  }

  TEST(fe_element, OperatorDetectsAForgottenMakeConforming)
  {
    if (internal::dealii_orients_dofs)
      GTEST_SKIP() << "This deal.II orients the DoFs itself.";
    Space<3> space(distributed_box<3>(2), 3);
    DoFRenumbering::Cuthill_McKee(space.dof_handler);
    expect_error({"not conforming", "make_conforming"}, [&] { space.make_operator({1.}); });
    TrilinosWrappers::SparseMatrix interpolation, weights;
    expect_error({"not conforming"}, [&] {
      Decomposition<3>(*space.mapping, space.dof_handler, BilinearForm::diffusion, 1.)
        .compute_global_factors(interpolation, weights);
    });
  }

  TEST(fe_quadrature, IsExactAtAnyOrder)
  {
    for (const unsigned int n : {1, 4, 9, 20})
      {
        const QGaussJacobiSimplex<3> rule(n);
        double                       integral = 0;
        for (unsigned int q = 0; q < rule.size(); ++q)
          integral +=
            rule.weight(q) * std::pow(rule.point(q)[0], n) * std::pow(rule.point(q)[2], n - 1);
        EXPECT_NEAR(integral * std::tgamma(2 * n + 3) / std::tgamma(n + 1) / std::tgamma(n), 1,
                    1e-13);
      }
  }
} // namespace DoGIP::tests

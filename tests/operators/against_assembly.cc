#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_fe_field.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/trilinos_vector.h>

#include <hwy/highway.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  namespace
  {
    template <int dim>
    double
    bump(const Point<dim> &point)
    {
      return 1 + point[0] * point[dim - 1] + 2 * point[1];
    }

    template <int dim>
    SymmetricTensor<2, dim>
    fibres(const Point<dim> &point)
    {
      const Tensor<1, dim> direction = point + Point<dim>::unit_vector(0);
      return bump(point) * unit_symmetric_tensor<dim>() +
             symmetrize(outer_product(direction, direction));
    }

    template <int dim>
    struct FibreFunction : TensorFunction<2, dim>
    {
      Tensor<2, dim>
      value(const Point<dim> &point) const override
      {
        return fibres(point);
      }
    };

    /** A coefficient for the library, and the same for the reference. */
    template <int dim>
    struct CoefficientCase
    {
      std::string        name;
      Coefficients<dim>  coefficients;
      PointwiseData<dim> data;
    };

    /** The first three cases reach all kernels between them. */
    template <int dim>
    std::vector<CoefficientCase<dim>>
    coefficient_cases()
    {
      using C = Coefficient<dim>;
      using P = const Point<dim> &;
      static const ScalarFunctionFromFunctionObject<dim> function(bump<dim>);
      static const FibreFunction<dim>                    tensor_function;
      const Tensor<2, dim>                               identity = unit_symmetric_tensor<dim>();
      const SymmetricTensor<2, dim> tensor = fibres(Point<dim>::unit_vector(1));
      const auto wave = [](P p) { return 2 + std::sin(p[0] + p[dim - 1]) * std::exp(-p[1]); };
      const auto zero = [](P, unsigned int) { return 0.; };
      return {
        {"constants",
         {tensor, 3.},
         {[=](P, unsigned int) { return tensor; }, [](P, unsigned int) { return 3.; }}},
        {"Function and lambda",
         {function, [](P p) { return p.square(); }},
         {[=](P p, unsigned int) { return bump(p) * identity; },
          [](P p, unsigned int) { return p.square(); }}},
        {"TensorFunction", {tensor_function}, {[](P p, unsigned int) { return fibres(p); }, zero}},
        {"scalar", {2.5}, {[=](P, unsigned int) { return 2.5 * identity; }, zero}},
        {"projection",
         {{}, bump<dim>},
         {[](P, unsigned int) { return Tensor<2, dim>(); },
          [](P p, unsigned int) { return bump(p); }}},
        {"not polynomial",
         {wave, wave},
         {[=](P p, unsigned int) { return wave(p) * identity; },
          [=](P p, unsigned int) { return wave(p); },
          {},
          {},
          14}},
        {"materials",
         {C::per_material({{1, 7.}, {2, fibres<dim>}}), C::per_material({{1, bump<dim>}}, {})},
         {[=](P p, unsigned int id) { return id == 1 ? 7 * identity : Tensor<2, dim>(fibres(p)); },
          [](P p, unsigned int id) { return id == 1 ? bump(p) : 0.; }}}};
    }

    template <typename Number, int dim>
    void
    expect_same_system(const Operator<dim, Number>     &matrix,
                       const ReferenceSystem<dim>      &reference,
                       const AffineConstraints<double> &constraints,
                       const Load<dim>                 &load,
                       const double                     tolerance)
    {
      typename Operator<dim, Number>::VectorType src, dst;
      matrix.initialize_dof_vector(src);
      matrix.initialize_dof_vector(dst);
      const Vector<double> values = random_values(matrix.m(), 5);
      Vector<double>       expected(values.size());
      set_owned(src, values);
      // The rows of the identity must not set the scale for the others.
      const auto expect_dst = [&](const char *what) {
        EXPECT_LT(relative_error(dst, expected,
                                 [&](const auto i) { return constraints.is_constrained(i); }),
                  tolerance)
          << what;
        EXPECT_LT(relative_error(dst, expected), tolerance) << what;
      };

      reference.matrix.vmult(expected, values);
      matrix.vmult(dst, src);
      expect_dst("vmult");
      expected *= 2;
      matrix.Tvmult_add(dst, src);
      expect_dst("Tvmult_add");
      for (unsigned int i = 0; i < expected.size(); ++i)
        expected[i] = reference.matrix(i, i);
      matrix.compute_diagonal(dst);
      expect_dst("diagonal");
      expected = reference.rhs;
      matrix.compute_rhs(dst, load);
      expect_dst("right-hand side");
    }

    /** In both forms and precisions, and on each instruction set or only the best. */
    template <int dim>
    void
    check_case(const Space<dim>                &space,
               const AffineConstraints<double> &constraints,
               CoefficientCase<dim>             test,
               const bool                       on_all_targets = true)
    {
      const unsigned int degree = space.dof_handler.get_fe().degree;
      test.data.source          = [](const Point<dim> &p) { return 3 - 7 * p[0] * p[1]; };
      test.data.flux            = [](const Point<dim> &p) { return p[1] * p[dim - 1] - 2; };
      const ReferenceSystem<dim> reference(space, constraints, test.data);
      const Load<dim>            load{test.data.source, {{1, test.data.flux}}};
      const std::int64_t         supported = hwy::SupportedTargets();
      std::vector<std::int64_t>  targets   = hwy::SupportedAndGeneratedTargets();
      targets.resize(on_all_targets ? targets.size() : 1);
      for (const std::int64_t target : targets)
        for (const Form form : {Form::moment, Form::nodal})
          {
            hwy::SetSupportedTargetsForTest(target);
            SCOPED_TRACE(testing::Message() << dim << "D, degree " << degree << ", " << test.name
                                            << ", " << simd_instruction_set()
                                            << (form == Form::nodal ? ", nodal" : ", moment"));
            OperatorOptions options{form};
            options.integration.tolerance = 1e-14;
            Operator<dim> matrix;
            matrix.reinit(*space.mapping, space.dof_handler, constraints, test.coefficients,
                          options);
            // The monomial basis loses about a digit for every two degrees.
            expect_same_system(matrix, reference, constraints, load, degree <= 6 ? 1e-12 : 1e-11);
            Operator<dim, float> in_float;
            in_float.reinit(*space.mapping, space.dof_handler, constraints, test.coefficients,
                            options);
            expect_same_system(in_float, reference, constraints, load, degree <= 4 ? 2e-5 : 2e-3);
            hwy::SetSupportedTargetsForTest(0);
          }
      EXPECT_EQ(hwy::SupportedTargets(), supported);
    }

    template <int dim>
    void
    check_all_degrees()
    {
      const auto cases = coefficient_cases<dim>();
      for (unsigned int degree = 1; degree <= max_degree(dim); ++degree)
        {
          const Space<dim> space(distributed_box<dim>(dim == 2    ? 3 :
                                                      degree <= 3 ? 2 :
                                                                    1,
                                                      degree),
                                 degree);
          for (unsigned int i = 0; i < (degree <= 2 ? cases.size() : 3); ++i)
            check_case(space, space.constraints({{0, bump<dim>}, {3, 0.}}), cases[i]);
        }
    }
  } // namespace

  TEST(operators_assembly, EqualsFEValuesOnTriangles)
  {
    check_all_degrees<2>();
  }

  TEST(operators_assembly, EqualsFEValuesOnTetrahedra)
  {
    check_all_degrees<3>();
  }

  TEST(operators_assembly, EqualsFEValuesOnBatchesOfPairs)
  {
    // The meshes above are too small to fill a batch with pairs at these degrees.
    for (const unsigned int degree : {4, 5})
      {
        const Space<3> space(distributed_box<3>(2), degree);
        check_case(space, space.constraints({{0, bump<3>}}), coefficient_cases<3>()[degree - 4],
                   false);
      }
    const Space<2> space(distributed_box<2>(6), 7);
    check_case(space, space.constraints({{0, bump<2>}}), coefficient_cases<2>()[2], false);
  }

  TEST(operators_assembly, EqualsFEValuesWithEquispacedNodes)
  {
    const Space<3> space(distributed_box<3>(1), 4, NodeFamily::equispaced);
    check_case(space, space.constraints(), coefficient_cases<3>()[1]);
  }

  TEST(operators_assembly, EqualsFEValuesWithHangingNodes)
  {
    for (const unsigned int degree : {1, 2, 4})
      {
        const Space<2> space(locally_refined_square(4), degree);
        check_case(space, space.constraints({{0, bump<2>}}), coefficient_cases<2>()[1]);
      }
  }

  TEST(operators_assembly, EqualsFEValuesWithRandomConstraints)
  {
    const Space<3>            space(shared_box<3>(2), 2);
    std::mt19937              engine(3);
    AffineConstraints<double> constraints;
    for (unsigned int dof = 0; dof < space.dof_handler.n_dofs(); dof += 5)
      {
        constraints.add_line(dof);
        constraints.set_inhomogeneity(dof, 0.1 * (engine() % 4));
        for (unsigned int offset = engine() % 4; offset > 0; --offset)
          constraints.add_entry(dof, 5 * (engine() % 25) + offset, 0.3 * offset - 0.5);
      }
    constraints.close();
    check_case(space, constraints, coefficient_cases<3>()[1]);
  }

  TEST(operators_assembly, EqualsFEValuesWhenARankHasNoCells)
  {
    Triangulation<3> serial;
    create_shuffled_box(serial, 2);
    const Space<3> space(distribute(serial, true), 3);
    check_case(space, space.constraints({{2, 1.}}), coefficient_cases<3>()[0]);
  }

  TEST(operators_assembly, EqualsFEValuesOnCurvedCells)
  {
    const auto check = [](auto &&space, const unsigned int mapping_degree) {
      constexpr int dim = std::decay_t<decltype(*space.triangulation)>::dimension;
      space.mapping     = std::make_shared<WarpedMapping<dim>>(mapping_degree, [](Point<dim> p) {
        p[0] += 0.05 * std::pow(std::max(p[1] - 0.5, 0.), 2) * (1 + p[dim - 1]);
        return p;
      });
      CoefficientCase<dim> test = coefficient_cases<dim>()[1];
      test.data.extra_degree    = 14;
      check_case(space, space.constraints({{0, bump<dim>}}), test);
    };
    check(Space<2>(distributed_box<2>(4), 3), 3);
    check(Space<3>(distributed_box<3>(1), 2), 2);
  }

  TEST(operators_assembly, FindsTheDegreeOfAMappingFEField)
  {
    auto triangulation = std::make_shared<Triangulation<2>>();
    create_shuffled_box(*triangulation, 2);
    Space<2>      space(triangulation, 2);
    DoFHandler<2> geometry(*triangulation);
    geometry.distribute_dofs(FESystem<2>(FE_SimplexP<2>(2), 2));
    Vector<double> positions(geometry.n_dofs());
    const auto warp = [](const Point<2> &p) { return Tensor<1, 2>({p[0], p[1] * (1 + p[0] / 4)}); };
    VectorTools::interpolate(
      *space.mapping, geometry,
      FunctionFromFunctionObjects<2>({[&](const Point<2> &p) { return warp(p)[0]; },
                                      [&](const Point<2> &p) { return warp(p)[1]; }}),
      positions);
    space.mapping = std::make_shared<MappingFEField<2>>(geometry, positions);
    {
      const Operator<2> mass = space.make_operator({{}, 1.});
      Vector<double>    one(mass.m());
      one = 1;
      EXPECT_NEAR(mass.bilinear_form(one, one), 9. / 8, 1e-13);
    }
    space.mapping.reset();
  }

  TEST(operators_assembly, MassDiagonalOnTheReferenceTetrahedron)
  {
    auto triangulation = std::make_shared<Triangulation<3>>();
    GridGenerator::reference_cell(*triangulation, ReferenceCells::Tetrahedron);
    const Space<3> space(triangulation, 2);
    Vector<double> diagonal;
    space.make_operator({{}, 1.}).compute_diagonal(diagonal);
    for (unsigned int i = 0; i < 10; ++i)
      EXPECT_NEAR(diagonal[i], i < 4 ? 1. / 420 : 4. / 315, 1e-16);
  }

  TEST(operators_assembly, AssembledMatrixEqualsFEValues)
  {
    const Space<2>                 space(locally_refined_square(3), 3);
    const CoefficientCase<2>       test = coefficient_cases<2>()[1];
    const ReferenceSystem<2>       reference(space, space.constraints({{0, 0.}}), test.data);
    TrilinosWrappers::SparseMatrix matrix;
    space.make_operator(test.coefficients, {{0, 0.}}).compute_matrix(matrix);
    for (const auto i : space.dof_handler.locally_owned_dofs())
      for (unsigned int j = 0; j < matrix.n(); ++j)
        EXPECT_NEAR(matrix.el(i, j), reference.matrix(i, j), 1e-12);
  }

  TEST(operators_assembly, GlobalFactorsMultiplyToTheMatrix)
  {
    const auto check = [](const auto &space, const BilinearForm form, const unsigned int which,
                          const std::size_t n_rows, const std::size_t n_weights) {
      constexpr int        dim  = std::decay_t<decltype(*space.triangulation)>::dimension;
      CoefficientCase<dim> test = coefficient_cases<dim>()[which];
      if (form == BilinearForm::diffusion)
        test.data.reaction = [](const Point<dim> &, unsigned int) { return 0.; };
      TrilinosWrappers::SparseMatrix interpolation, weights;
      Decomposition<dim>(*space.mapping, space.dof_handler, form,
                         form == BilinearForm::diffusion ? test.coefficients.diffusion :
                                                           test.coefficients.reaction)
        .compute_global_factors(interpolation, weights);
      EXPECT_EQ(weights.m(), n_rows);
      EXPECT_EQ(weights.n_nonzero_elements(), n_weights);

      TrilinosWrappers::MPI::Vector src(space.dof_handler.locally_owned_dofs(), MPI_COMM_WORLD),
        dst(src), on_grid(weights.locally_owned_range_indices(), MPI_COMM_WORLD), weighted(on_grid);
      const Vector<double> values = random_values(src.size(), 2);
      set_owned(src, values);
      interpolation.vmult(on_grid, src);
      weights.vmult(weighted, on_grid);
      interpolation.Tvmult(dst, weighted);
      Vector<double> expected(values.size());
      ReferenceSystem<dim>(space, space.constraints(), test.data).matrix.vmult(expected, values);
      EXPECT_LT(relative_error(std::as_const(dst), expected), 1e-12);
    };
    const Space<2> square(distributed_box<2>(3), 4);
    const Space<3> cube(distributed_box<3>(2), 2);
    // A continuous double grid has (2kN + 1)^dim nodes. A scalar coefficient gives a diagonal.
    check(square, BilinearForm::projection, 4, 625, 625);
    check(cube, BilinearForm::projection, 4, 729, 729);
    check(square, BilinearForm::diffusion, 1, 1008, 1008);
    check(cube, BilinearForm::diffusion, 2, 1440, 4320);
  }

  TEST(operators_assembly, ReferenceMatrixAndCellWeightsGiveTheCellMatrix)
  {
    auto triangulation = std::make_shared<Triangulation<3>>();
    GridGenerator::reference_cell(*triangulation, ReferenceCells::Tetrahedron);
    GridTools::transform(
      [](const Point<3> &p) { return Point<3>(2 * p[0] + p[1], p[1], p[2] + p[0] / 3); },
      *triangulation);
    const Space<3>           space(triangulation, 3);
    const CoefficientCase<3> test = coefficient_cases<3>()[2];
    const Decomposition<3>   factors(*space.mapping, space.dof_handler, BilinearForm::diffusion,
                                     test.coefficients.diffusion, NodeFamily::equispaced);
    const auto               blocks = factors.cell_weights(triangulation->begin());
    EXPECT_EQ(factors.double_grid_points().size(), 35U);
    FullMatrix<double> weights(105), product(20);
    for (unsigned int j = 0; j < blocks.size(); ++j)
      weights.fill(blocks[j], 3 * j, 3 * j);
    product.triple_product(weights, factors.reference_matrix(), factors.reference_matrix(), true);

    const ReferenceSystem<3>             reference(space, space.constraints(), test.data);
    std::vector<types::global_dof_index> dofs(20);
    space.dof_handler.begin_active()->get_dof_indices(dofs);
    for (unsigned int i = 0; i < 20; ++i)
      for (unsigned int j = 0; j < 20; ++j)
        EXPECT_NEAR(product(i, j), reference.matrix(dofs[i], dofs[j]), 1e-12);
  }
} // namespace DoGIP::tests

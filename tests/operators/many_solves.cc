#include <deal.II/fe/fe_system.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  namespace
  {
    /** What FEValues knows of some functions at one point. A scalar is the first component. */
    template <int dim>
    struct AtPoint
    {
      Point<dim>                    x;
      types::material_id            material;
      unsigned int                  cell;
      std::array<Tensor<1, dim>, 3> value;
      std::array<Tensor<2, dim>, 3> gradient;
    };

    /** A space with a smooth function u and two rough ones, v and w, which are zero on the side 0.
     */
    template <int dim>
    struct Functions
    {
      Functions(const unsigned int degree, const unsigned int n_components, const bool is_curved)
        : triangulation(distributed_box<dim>(dim == 2 ? 4 : 2, 1, 0))
        , dof_handler(*triangulation)
        , mapping(linear_mapping<dim>().clone())
      {
        const FE_SimplexLagrange<dim> fe(degree);
        n_components == 1 ? distribute_dofs(dof_handler, fe) :
                            distribute_dofs(dof_handler, FESystem<dim>(fe, dim));
        if (is_curved)
          mapping = std::make_unique<WarpedMapping<dim>>(
            2, [](Point<dim> p) { return p + 0.1 * p[0] * p[0] * Point<dim>::unit_vector(1); });
        Supports<dim> supports;
        supports[0].fill(0.);
        constraints.copy_from(n_components == 1 ?
                                make_constraints<dim>(*mapping, dof_handler, {{0, 0.}}) :
                                make_support_constraints<dim>(*mapping, dof_handler, supports));
        if (n_components == 1)
          scalar.reinit(*mapping, dof_handler, constraints, {1.}, options);
        else
          elastic.reinit(*mapping, dof_handler, constraints, {1., 0.3}, options);
        for (unsigned int i = 0; i < 3; ++i)
          {
            vectors[i].reinit(dof_handler.locally_owned_dofs(),
                              DoFTools::extract_locally_relevant_dofs(dof_handler), MPI_COMM_WORLD);
            set_owned(vectors[i], random_values(dof_handler.n_dofs(), i));
            vectors[i] *= i == 0 ? 0.05 : 1;
            constraints.set_zero(vectors[i]);
            vectors[i].update_ghost_values();
          }
      }

      /** The integral over each locally owned cell. */
      Vector<double>
      integrate(const std::function<double(const AtPoint<dim> &)> &integrand) const
      {
        const FiniteElement<dim> &fe = dof_handler.get_fe();
        FEValues<dim>             values(*mapping, fe, duffy_rule<dim>(4 * fe.degree + 6),
                                         update_values | update_gradients | update_quadrature_points |
                                           update_JxW_values);
        Vector<double>            integrals(triangulation->n_active_cells());
        std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              values.reinit(cell);
              cell->get_dof_indices(dofs);
              for (const unsigned int q : values.quadrature_point_indices())
                {
                  AtPoint<dim> at{values.quadrature_point(q),
                                  cell->material_id(),
                                  cell->active_cell_index(),
                                  {},
                                  {}};
                  for (unsigned int i = 0; i < dofs.size(); ++i)
                    for (unsigned int f = 0, c = fe.system_to_component_index(i).first; f < 3; ++f)
                      {
                        at.value[f][c] += vectors[f][dofs[i]] * values.shape_value(i, q);
                        at.gradient[f][c] += vectors[f][dofs[i]] * values.shape_grad(i, q);
                      }
                  integrals[at.cell] += integrand(at) * values.JxW(q);
                }
            }
        return integrals;
      }

      /** Compare a(v, w) on each cell, and as a product. */
      void
      expect_form(const Operator<dim>                               &matrix,
                  const std::function<double(const AtPoint<dim> &)> &integrand) const
      {
        Vector<double> errors = integrate(integrand);
        const double   total =
                       Utilities::MPI::sum(errors.mean_value() * errors.size(), MPI_COMM_WORLD),
                     scale = Utilities::MPI::max(errors.linfty_norm(), MPI_COMM_WORLD);
        errors -= matrix.compute_cell_energies(vectors[1], vectors[2]);
        EXPECT_LT(errors.linfty_norm(), 1e-9 * scale);
        DistributedVector product(vectors[1]);
        matrix.vmult(product, vectors[1]);
        EXPECT_NEAR(product * vectors[2], total, 1e-8 * scale);
      }

      const OperatorOptions                     options{Form::moment, {1e-11, 40000, {}}};
      const std::unique_ptr<Triangulation<dim>> triangulation;
      DoFHandler<dim>                           dof_handler;
      std::unique_ptr<Mapping<dim>>             mapping;
      AffineConstraints<double>                 constraints;
      Operator<dim>                             scalar;
      ElasticOperator<dim>                      elastic;
      std::array<DistributedVector, 3>          vectors;
    };

    /** σ(v) : ε(w) for the modulus 1. */
    template <int dim>
    double
    strain_energy(const AtPoint<dim> &at, const double poisson)
    {
      const double mu = 1 / (2 + 2 * poisson), lambda = 2 * mu * poisson / (1 - 2 * poisson);
      return lambda * trace(at.gradient[1]) * trace(at.gradient[2]) +
             2 * mu * symmetrize(at.gradient[1]) * symmetrize(at.gradient[2]);
    }

    template <int dim>
    void
    check_scalar_blocks(const unsigned int degree, const bool is_curved)
    {
      SCOPED_TRACE(testing::Message() << dim << "D, degree " << degree << ", curved " << is_curved);
      using Slope = Tensor<1, dim>;
      using C     = Coefficient<dim>;
      const Functions<dim>     space(degree, 1, is_curved);
      const DistributedVector &u = space.vectors[0];
      const auto               k = [](const Point<dim> &p, const double value) {
        return 1 + p[0] + 100 * value * value;
      };
      const auto c = [](const Point<dim> & /*p*/, double /*value*/, const Slope &slope) {
        return slope.norm_square();
      };
      const auto tensor = [](const Point<dim> & /*p*/, const double value, const Slope &slope) {
        return (1 + value) * unit_symmetric_tensor<dim>() + symmetrize(outer_product(slope, slope));
      };
      const auto of = [&](const auto &function) {
        return C::from_solution(space.scalar, u, function);
      };
      Vector<double> densities = random_values(space.triangulation->n_active_cells(), 5);
      densities.add(1.5);

      const auto first_form = [&](const AtPoint<dim> &at) {
        return k(at.x, at.value[0][0]) * at.gradient[1][0] * at.gradient[2][0] +
               c(at.x, 0, at.gradient[0][0]) * at.value[1][0] * at.value[2][0];
      };
      const auto second_form = [&](const AtPoint<dim> &at) {
        return at.gradient[1][0] *
               ((at.material == 1 ? tensor(at.x, at.value[0][0], at.gradient[0][0]) :
                                    densities[at.cell] * unit_symmetric_tensor<dim>()) *
                at.gradient[2][0]);
      };
      Operator<dim> first, second, sum;
      first.reinit(space.scalar, {of(k), of(c)});
      space.expect_form(first, first_form);
      // This one has the same DoFs, without sharing them.
      second.reinit(
        *space.mapping, space.dof_handler, space.constraints,
        {C::per_material({{1, of(tensor)}, {2, C::per_cell(*space.triangulation, densities)}})},
        space.options);
      space.expect_form(second, second_form);
      sum.equ(3, first, -0.5, second);
      sum.equ(2, sum, 1, space.scalar);
      space.expect_form(sum, [&](const AtPoint<dim> &at) {
        return 6 * first_form(at) - second_form(at) + at.gradient[1][0] * at.gradient[2][0];
      });

      DistributedVector load;
      space.scalar.compute_load(load, {of(c)});
      const Vector<double> works = space.integrate(
        [&](const AtPoint<dim> &at) { return c(at.x, 0, at.gradient[0][0]) * at.value[1][0]; });
      EXPECT_NEAR(load * space.vectors[1],
                  Utilities::MPI::sum(works.mean_value() * works.size(), MPI_COMM_WORLD), 1e-10);
    }

    template <int dim>
    void
    check_elastic_blocks(const unsigned int degree, const bool is_curved)
    {
      SCOPED_TRACE(testing::Message() << dim << "D, degree " << degree << ", curved " << is_curved);
      const Functions<dim> space(degree, dim, is_curved);
      const auto           hardening = [](const Point<dim>           &/*p*/, const Tensor<1, dim> &u,
                                const Tensor<2, dim> &gradient) {
        return 2 + u[dim - 1] + gradient[0][1] * gradient[0][1];
      };
      Vector<double> densities = random_values(space.triangulation->n_active_cells(), 6);
      densities.add(1.5);

      ElasticOperator<dim> first = space.elastic, second = first, sum;
      first.update_coefficients(
        {Coefficient<dim>::from_solution(first, space.vectors[0], hardening), 0.3});
      second.update_coefficients(
        {Coefficient<dim>::per_cell(*space.triangulation, densities), 0.1});
      const auto first_form = [&](const AtPoint<dim> &at) {
        return hardening(at.x, at.value[0], at.gradient[0]) * strain_energy(at, 0.3);
      };
      space.expect_form(first, first_form);

      Operator<dim> mass;
      mass.reinit(first, {0., 1.});
      sum.equ(2, second, 3, space.elastic);
      sum.equ(1, sum, 0.5, first);
      sum.equ(7, mass, 1, sum);
      space.expect_form(sum, [&](const AtPoint<dim> &at) {
        return 2 * densities[at.cell] * strain_energy(at, 0.1) + 3 * strain_energy(at, 0.3) +
               0.5 * first_form(at) + 7 * at.value[1] * at.value[2];
      });
    }
  } // namespace

  TEST(operators_many_solves, ScalarBlocksAgreeWithFEValues)
  {
    check_scalar_blocks<2>(1, false);
    check_scalar_blocks<2>(3, true);
    check_scalar_blocks<3>(3, false);
    check_scalar_blocks<3>(2, true);
  }

  TEST(operators_many_solves, ElasticBlocksAgreeWithFEValues)
  {
    check_elastic_blocks<2>(3, false);
    check_elastic_blocks<2>(2, true);
    check_elastic_blocks<3>(2, false);
  }

  TEST(operators_many_solves, AFunctionServesLevelSetsFacesAndOtherElements)
  {
    // u = x + 2y is exact at degree 2, so each coefficient of it has a twin that is a formula.
    const auto        linear = [](const Point<3> &p) { return p[0] + 2 * p[1]; };
    const Space<3>    space(distributed_box<3>(3), 2);
    const Operator<3> mass = space.make_operator({0., 1.});
    DistributedVector rhs, u;
    mass.compute_load(rhs, {linear});
    Solver<3>(mass, {1e-14}).solve(u, rhs);

    const Space<3> other(space.triangulation, 3);
    const auto     results = [&](const auto &of) {
      const Coefficient<3> square = of([](const double value) { return 1 + value * value; });
      const Operator<3>    matrix =
        other.make_operator({Coefficient<3>::from_level_set(
                                   of([](const double value) { return value - 1.3; }), square, 5.),
                             square,
                             {{3, square}}},
                                {{0, 0.}}, 1e-10);
      DistributedVector v, load;
      matrix.initialize_dof_vector(v);
      set_owned(v, random_values(matrix.m(), 1));
      matrix.compute_load(load, {square, {{1, square}}});
      return std::pair(matrix.bilinear_form(v, v), load * v);
    };
    const auto [energy, work]           = results([&](const auto &function) {
      return Coefficient<3>::from_solution(
                  mass, u, [=](const Point<3>           &/*p*/, const double value) { return function(value); });
    });
    const auto [true_energy, true_work] = results([&](const auto &function) {
      return Coefficient<3>([=](const Point<3> &p) { return function(linear(p)); });
    });
    EXPECT_NEAR(energy / true_energy, 1, 1e-9);
    EXPECT_NEAR(work, true_work, 1e-10);
  }

  TEST(operators_many_solves, ConstrainedRowsTakeTheChosenDiagonal)
  {
    const Space<2> space(distributed_box<2>(3), 2);
    Operator<2>    matrix = space.make_operator({1.}, {{0, 1.}});
    matrix.set_constrained_diagonal(7);
    const AffineConstraints<double> constraints = space.constraints({{0, 1.}});
    DistributedVector               one, product, diagonal;
    matrix.initialize_dof_vector(one);
    matrix.initialize_dof_vector(product);
    matrix.vmult(product, one = 1);
    matrix.compute_diagonal(diagonal);
    TrilinosWrappers::SparseMatrix assembled;
    matrix.compute_matrix(assembled);
    unsigned int n_constrained = 0;
    for (const auto i : one.locally_owned_elements())
      if (constraints.is_constrained(i))
        {
          ++n_constrained;
          EXPECT_EQ((std::array{product[i], diagonal[i], assembled.el(i, i)}),
                    (std::array{7., 7., 7.}));
        }
    EXPECT_EQ(Utilities::MPI::sum(n_constrained, MPI_COMM_WORLD), 7U);
    expect_error({"finite"}, [&] { matrix.set_constrained_diagonal(NAN); });
  }

  TEST(operators_many_solves, AVanishingSummandLeavesTheHolesOfTheOther)
  {
    const Space<2>       space(distributed_box<2>(3), 2);
    const Coefficient<2> half =
      Coefficient<2>::from_level_set([](const Point<2> &p) { return p[1] - 0.5; }, 0., 1.);
    Operator<2> sum;
    sum.equ(1, space.make_operator({[](const Point<2> & /*p*/) { return 0.; }}), 1,
            space.make_operator({0., half}));
    DistributedVector load;
    sum.compute_load(load, {1.});
    EXPECT_NEAR(load.mean_value() * load.size(), 0.5, 1e-12);
  }

  TEST(operators_many_solves, MistakesAreNamedAndChangeNothing)
  {
    using C = Coefficient<2>;
    const Space<2>    space(distributed_box<2>(3), 2), finer(distributed_box<2>(4), 2);
    Operator<2>       matrix = space.make_operator({1.}, {{0, 0.}});
    DistributedVector u, wrong;
    matrix.initialize_dof_vector(u);
    set_owned(u, random_values(matrix.m(), 2));
    finer.make_operator({1.}).initialize_dof_vector(wrong);
    const double energy = matrix.bilinear_form(u, u);
    const auto   itself = [](const Point<2>   &/*p*/, const double value) { return value; };
    const auto   root = [](const Point<2>   &/*p*/, const double value) { return std::sqrt(value); };
    const auto   of_displacement = [](const Point<2>   &/*p*/, const Tensor<1, 2> &value,
                                    const Tensor<2, 2>   &/*gradient*/) { return value.norm(); };
    Vector<double> values(finer.triangulation->n_active_cells());
    values = 1;

    expect_error({"layout"}, [&] { C::from_solution(matrix, wrong, itself); });
    expect_error({"component"}, [&] { C::from_solution(matrix, u, of_displacement); });
    expect_error({"negative"},
                 [&] { matrix.update_coefficients({C::from_solution(matrix, u, itself)}); });
    expect_error({"not a finite number"},
                 [&] { matrix.update_coefficients({C::from_solution(matrix, u, root)}); });
    expect_error({"active cells"},
                 [&] { C::per_cell(*space.triangulation, Vector<double>(1000)); });
    expect_error({"another triangulation"},
                 [&] { matrix.update_coefficients({C::per_cell(*finer.triangulation, values)}); });
    expect_error({"same DoFs"}, [&] {
      matrix.equ(1, matrix, 1, finer.make_operator({1.}, {{0, 0.}}));
    });
    expect_error({"same DoFs"}, [&] { matrix.equ(1, matrix, 1, space.make_operator({1.})); });
    expect_error({"same DoFs"}, [&] {
      const WarpedMapping<2> bent(2, [](Point<2> p) { return p * (1 + 0.1 * p[0]); });
      Operator<2>            other;
      other.reinit(bent, space.dof_handler, space.constraints({{0, 0.}}), {1.});
      matrix.equ(1, matrix, 1, other);
    });
    expect_error({"same holes"}, [&] {
      const C half = C::from_level_set([](const Point<2> &p) { return p[1] - 0.5; }, 0., 1.);
      matrix.equ(1, matrix, 1, space.make_operator({half, {}, {{1, 2.}}}, {{0, 0.}}));
    });
    expect_error({"cannot hold"}, [&] { matrix.equ(1e305, matrix, 1, matrix); });
    expect_error({"finite"}, [&] { matrix.equ(NAN, matrix, 1, matrix); });
    expect_error({"layout"}, [&] { matrix.compute_cell_energies(u, wrong); });
    EXPECT_EQ(matrix.bilinear_form(u, u), energy);
  }
} // namespace DoGIP::tests

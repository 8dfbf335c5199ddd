#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

#include "support/expect_error.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  namespace
  {
    template <int dim>
    using MatrixAt = std::function<VoigtMatrix<dim>(const Point<dim> &)>;

    template <int dim>
    VoigtMatrix<dim>
    isotropic_matrix(const double young, const double poisson)
    {
      constexpr unsigned int n = dim * (dim + 1) / 2;
      const double mu = young / (2 + 2 * poisson), lambda = 2 * mu * poisson / (1 - 2 * poisson);
      VoigtMatrix<dim> matrix;
      for (unsigned int i = 0; i < n * n; ++i)
        matrix[i] = (i / n < dim && i % n < dim ? lambda : 0) + (i / n != i % n ? 0 :
                                                                 i / n < dim    ? 2 * mu :
                                                                                  mu);
      return matrix;
    }

    /** A body that is held along x on its side 0, and along all axes on its side 2. */
    template <int dim>
    struct Body
    {
      Body(const unsigned int degree, const bool is_curved)
        : triangulation(distributed_box<dim>(2))
        , dof_handler(*triangulation)
        , mapping(linear_mapping<dim>().clone())
      {
        distribute_dofs(dof_handler, FESystem<dim>(FE_SimplexLagrange<dim>(degree), dim));
        if (is_curved)
          mapping = std::make_unique<WarpedMapping<dim>>(2, [](Point<dim> p) {
            p[0] += 0.1 * p[1] * p[1];
            p[1] += 0.1 * p[0] * p[dim - 1];
            return p;
          });
        Supports<dim> supports;
        supports[0][0] = 0.;
        supports[2].fill(0.);
        constraints.copy_from(make_support_constraints<dim>(*mapping, dof_handler, supports));
      }

      /** The condensed matrix, by FEValues. */
      FullMatrix<double>
      assemble(const MatrixAt<dim> &stiffness,
               const unsigned int   extra_degree,
               const ScalarOf<dim> &mass) const
      {
        constexpr unsigned int    n  = dim * (dim + 1) / 2;
        const FiniteElement<dim> &fe = dof_handler.get_fe();
        FEValues<dim>      values(*mapping, fe, duffy_rule<dim>(2 * fe.degree + extra_degree),
                                  update_values | update_gradients | update_JxW_values |
                                    update_quadrature_points);
        FullMatrix<double> matrix(dof_handler.n_dofs()), cell_matrix(fe.n_dofs_per_cell()),
          strains(fe.n_dofs_per_cell(), n * values.n_quadrature_points), stresses = strains;
        std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              values.reinit(cell);
              strains = stresses = 0;
              for (const unsigned int q : values.quadrature_point_indices())
                for (unsigned int i = 0; i < dofs.size(); ++i)
                  for (unsigned int a = 0, c = fe.system_to_component_index(i).first; a < dim; ++a)
                    {
                      const unsigned int row = a == c ? a : dim == 2 ? 2 : 6 - a - c;
                      const double strain = strains(i, q * n + row) = values.shape_grad(i, q)[a];
                      const VoigtMatrix<dim> own = stiffness(values.quadrature_point(q));
                      for (unsigned int k = 0; k < n; ++k)
                        stresses(i, q * n + k) += own[k * n + row] * strain * values.JxW(q);
                    }
              strains.mTmult(cell_matrix, stresses);
              for (unsigned int q = 0; q < values.n_quadrature_points && mass; ++q)
                for (unsigned int i = 0; i < dofs.size(); ++i)
                  for (unsigned int j = 0; j < dofs.size(); ++j)
                    if (fe.system_to_component_index(i).first ==
                        fe.system_to_component_index(j).first)
                      cell_matrix(i, j) += mass(values.quadrature_point(q)) *
                                           values.shape_value(i, q) * values.shape_value(j, q) *
                                           values.JxW(q);
              cell->get_dof_indices(dofs);
              constraints.distribute_local_to_global(cell_matrix, dofs, matrix);
            }
        for (const auto &line : constraints.get_lines())
          matrix(line.index, line.index) =
            dof_handler.locally_owned_dofs().is_element(line.index) ? 1 : 0;
        Utilities::MPI::sum(matrix, MPI_COMM_WORLD, matrix);
        return matrix;
      }

      void
      expect_no_force_from_rigid_motions(const ElasticOperator<dim> &matrix) const
      {
        DistributedVector motion, force;
        matrix.initialize_dof_vector(motion);
        matrix.initialize_dof_vector(force);
        const FiniteElement<dim> &fe = dof_handler.get_fe();
        FEValues<dim> values(*mapping, fe, Quadrature<dim>(fe.get_unit_support_points()),
                             update_quadrature_points);
        std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              values.reinit(cell);
              cell->get_dof_indices(dofs);
              for (unsigned int i = 0; i < dofs.size(); ++i)
                for (unsigned int a = 0, c = fe.system_to_component_index(i).first;
                     a < dim && motion.in_local_range(dofs[i]); ++a)
                  motion[dofs[i]] = (a == 0 ? 1. + c : motion[dofs[i]]) +
                                    (1. * c - a) * values.quadrature_point(i)[a];
            }
        matrix.vmult_plain(force, motion);
        EXPECT_LT(force.linfty_norm(), 1e-11);
      }

      void
      check(const ElasticMaterial<dim> &material,
            const MatrixAt<dim>        &stiffness,
            const unsigned int          extra_degree,
            const ScalarOf<dim>        &mass = {}) const
      {
        const FullMatrix<double> reference = assemble(stiffness, extra_degree, mass);
        const Vector<double>     argument  = random_values(reference.m(), 16);
        Vector<double>           product(reference.m()), diagonal(reference.m());
        reference.vmult(product, argument);
        for (unsigned int i = 0; i < reference.m(); ++i)
          diagonal[i] = reference(i, i);

        for (const Form form : {Form::moment, Form::nodal})
          {
            OperatorOptions options{form};
            options.integration.tolerance = 1e-11;
            ElasticOperator<dim> matrix;
            matrix.reinit(*mapping, dof_handler, constraints, material, options);
            DistributedVector src, dst;
            matrix.initialize_dof_vector(src);
            set_owned(src, argument);
            matrix.compute_diagonal(dst);
            EXPECT_LT(relative_error(dst, diagonal), 1e-10);
            matrix.vmult(dst, src);
            EXPECT_LT(relative_error(dst, product), 1e-10);
            TrilinosWrappers::SparseMatrix assembled;
            matrix.compute_matrix(assembled);
            TrilinosWrappers::MPI::Vector factor(src.locally_owned_elements(), MPI_COMM_WORLD),
              result(factor);
            set_owned(factor, argument);
            assembled.vmult(result, factor);
            EXPECT_LT(relative_error(std::as_const(result), product), 1e-10);
            if (!mass)
              expect_no_force_from_rigid_motions(matrix);
          }
      }

      const std::unique_ptr<Triangulation<dim>> triangulation;
      DoFHandler<dim>                           dof_handler;
      std::unique_ptr<Mapping<dim>>             mapping;
      AffineConstraints<double>                 constraints;
    };

    template <int dim>
    void
    check_all_materials(const unsigned int degree, const bool is_curved)
    {
      SCOPED_TRACE(testing::Message() << dim << "D, degree " << degree << ", curved " << is_curved);
      const Body<dim>     body(degree, is_curved);
      const unsigned int  extra   = is_curved ? 12 : 2;
      const auto          young   = [](const Point<dim> &p) { return 2 + p[0] * p[1]; };
      const auto          poisson = [](const Point<dim> &p) { return 0.2 + 0.02 * p[0]; };
      const MatrixAt<dim> general = [&](const Point<dim> &p) {
        constexpr unsigned int n      = dim * (dim + 1) / 2;
        VoigtMatrix<dim>       matrix = isotropic_matrix<dim>(young(p), 0.3);
        for (unsigned int i = 0; i < n * n; ++i)
          matrix[i] += (1 + p[0]) * std::sin(i / n + 1) * std::sin(i % n + 1);
        return matrix;
      };
      body.check(
        {3., 0.3}, [](const Point<dim> & /*p*/) { return isotropic_matrix<dim>(3, 0.3); }, extra);
      body.check(
        {young, -0.4}, [&](const Point<dim> &p) { return isotropic_matrix<dim>(young(p), -0.4); },
        extra);
      body.check(
        {young, poisson},
        [&](const Point<dim> &p) { return isotropic_matrix<dim>(young(p), poisson(p)); },
        std::max(extra, 6U));
      body.check(
        {{}, {}, {}, Coefficient<dim>::from_stiffness(general({}))},
        [&](const Point<dim> & /*p*/) { return general({}); }, extra);
      body.check({{}, {}, {}, Coefficient<dim>::from_stiffness(general)}, general, extra);
    }
  } // namespace

  TEST(operators_elasticity, AgreesWithAssemblyAndSparesRigidMotions)
  {
    for (const unsigned int degree : {1, 2, 3, 5})
      check_all_materials<2>(degree, false);
    for (const unsigned int degree : {1, 2, 3, 4})
      check_all_materials<3>(degree, false);
    check_all_materials<2>(3, true);
    check_all_materials<3>(2, true);
  }

  TEST(operators_elasticity, AMassTermAgreesWithAssembly)
  {
    const auto mass = [](const auto &p) { return 40 + 30 * p[0] * p[1]; };
    for (const bool is_curved : {false, true})
      Body<2>(3, is_curved)
        .check(
          {3., 0.3, Plane::strain, {}, mass},
          [](const Point<2> & /*p*/) { return isotropic_matrix<2>(3, 0.3); }, 12, mass);
    Body<3>(2, false).check(
      {3., 0.3, Plane::strain, {}, mass},
      [](const Point<3> & /*p*/) { return isotropic_matrix<3>(3, 0.3); }, 2, mass);
  }

  TEST(operators_elasticity, EachMaterialMayHaveItsOwnLaw)
  {
    const Body<2> body(2, false);
    for (const auto &cell : body.triangulation->active_cell_iterators())
      cell->set_material_id(cell->center()[0] < 0.5 ? 0 : 1);
    using C           = Coefficient<2>;
    const C composite = C::from_stiffness(isotropic_matrix<2>(3, 0.3));
    body.check(
      {C::per_material({{1, 0.}}, 3.), 0.3, Plane::strain, C::per_material({{1, composite}}, 0.)},
      [](const Point<2> & /*p*/) { return isotropic_matrix<2>(3, 0.3); }, 0);
    expect_error({"either a stiffness matrix"}, [&] {
      ElasticOperator<2>().reinit(*body.mapping, body.dof_handler, body.constraints,
                                  {3., 0.3, Plane::strain, composite});
    });
  }

  TEST(operators_elasticity, IsNotMistakenForAScalarOperator)
  {
    const Body<2>      body(2, false);
    ElasticOperator<2> matrix;
    matrix.reinit(*body.mapping, body.dof_handler, body.constraints, {1., 0.3});
    Operator<2> &base = matrix, mass;
    expect_error({"cannot take a diffusion"}, [&] { base.update_coefficients({1.}); });
    body.expect_no_force_from_rigid_motions(matrix);

    mass.reinit(matrix, {{}, 1.});
    DistributedVector rhs;
    expect_error({"A Load is a scalar"}, [&] { mass.compute_rhs(rhs, {1.}); });
  }

  TEST(operators_elasticity, RefusesWhatDoesNotFit)
  {
    const Body<2>      body(2, false);
    ElasticOperator<2> matrix;
    const auto         with = [&](const ElasticMaterial<2> &material) {
      return [&, material] {
        matrix.reinit(*body.mapping, body.dof_handler, body.constraints, material);
      };
    };
    expect_error({"from_stiffness"}, with({{}, {}, {}, 2.}));
    expect_error({"Poisson", "0.5"},
                 with({1., [](const Point<2> &p) { return p[0] > 0.9 ? 0.5 : 0.3; }}));
    expect_error({"scalar"}, [&] {
      Operator<2>().reinit(*body.mapping, body.dof_handler, body.constraints, {1.});
    });

    const Space<2> scalar(distributed_box<2>(2), 2);
    expect_error({"FESystem"}, [&] {
      matrix.reinit(*scalar.mapping, scalar.dof_handler, scalar.constraints(), {1., 0.3});
    });
    expect_error({"stiffness matrix"}, [&] {
      scalar.make_operator({Coefficient<2>::from_stiffness(isotropic_matrix<2>(1, 0))});
    });
  }
} // namespace DoGIP::tests

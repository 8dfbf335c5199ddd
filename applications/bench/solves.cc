#include "bench/solves.h"

#include <dogip/fe/quadrature.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparsity_tools.h>

#include "bench/elastic_assembly.h"
#include "bench/peer_amg.h"
#include "bench/simplex_rules.h"
#include <dogip/operators/elastic_operator.h>
#include <dogip/solvers/solver.h>

namespace DoGIP::applications
{
  namespace
  {
    /**
     * Compute a cell's matrix and load. Only the lower triangle is integrated, and the
     * coefficient is applied once per shape function.
     */
    template <int dim>
    void
    compute_cell_system(const Workload<dim>         &workload,
                        const dealii::FEValues<dim> &values,
                        dealii::FullMatrix<double>  &matrix,
                        dealii::Vector<double>      &rhs)
    {
      const unsigned int  n_dofs = values.dofs_per_cell, n_points = values.n_quadrature_points;
      const std::size_t   length = workload.is_projection ? n_points : n_points * dim;
      std::vector<double> plain(n_dofs * length), weighted(plain.size());
      rhs = 0;
      for (std::size_t q = 0; q < n_points; ++q)
        {
          const double weight =
            values.JxW(q) * (workload.tensor ? 1 : workload.scalar(values.quadrature_point(q)));
          const auto tensor = workload.tensor ? workload.tensor(values.quadrature_point(q)) :
                                                dealii::SymmetricTensor<2, dim>();
          for (unsigned int i = 0; i < n_dofs; ++i)
            {
              rhs[i] += values.shape_value(i, q) * values.JxW(q);
              if (workload.is_projection)
                {
                  weighted[i * length + q] =
                    weight * (plain[i * length + q] = values.shape_value(i, q));
                  continue;
                }
              const dealii::Tensor<1, dim> &gradient = values.shape_grad(i, q),
                                           flux = workload.tensor ? tensor * gradient : gradient;
              for (unsigned int r = 0; r < dim; ++r)
                {
                  plain[i * length + q * dim + r]    = gradient[r];
                  weighted[i * length + q * dim + r] = weight * flux[r];
                }
            }
        }
      for (unsigned int i = 0; i < n_dofs; ++i)
        for (unsigned int j = 0; j <= i; ++j)
          matrix(i, j) = matrix(j, i) = std::transform_reduce(
            &plain[i * length], &plain[i * length] + length, &weighted[j * length], 0.);
    }

    template <int dim>
    void
    assemble_system(const Workload<dim>                    &workload,
                    dealii::TrilinosWrappers::SparseMatrix &matrix,
                    dealii::TrilinosWrappers::MPI::Vector  &rhs)
    {
      const dealii::DoFHandler<dim> &dof_handler = workload.dof_handler;
      const dealii::IndexSet        &owned       = dof_handler.locally_owned_dofs(),
                             relevant =
                               dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
      dealii::DynamicSparsityPattern pattern(relevant);
      dealii::DoFTools::make_sparsity_pattern(dof_handler, pattern, workload.constraints, false);
      dealii::SparsityTools::distribute_sparsity_pattern(pattern, owned, MPI_COMM_WORLD, relevant);
      matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);
      rhs.reinit(owned, MPI_COMM_WORLD);

      const dealii::FiniteElement<dim> &fe = dof_handler.get_fe();
      const unsigned int                rule_degree =
        std::max(least_rule_degree(fe.degree, workload.is_projection), fe.degree);
      const dealii::Quadrature<dim> rule =
        smallest_dealii_rule<dim>(rule_degree, true)
          .value_or(QGaussJacobiSimplex<dim>(rule_degree / 2 + 1));
      dealii::FEValues<dim> values(
        workload.mapping, fe.base_element(0), rule,
        dealii::update_values | dealii::update_JxW_values | dealii::update_quadrature_points |
          (workload.is_projection ? dealii::update_default : dealii::update_gradients));
      dealii::FullMatrix<double> cell_matrix(fe.n_dofs_per_cell(), fe.n_dofs_per_cell());
      dealii::Vector<double>     cell_rhs(fe.n_dofs_per_cell());
      std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(typename dealii::Triangulation<dim>::cell_iterator(cell));
            (workload.is_elasticity() ?
               compute_elastic_cell_system<dim> :
               compute_cell_system<dim>)(workload, values, cell_matrix, cell_rhs);
            cell->get_dof_indices(dofs);
            workload.constraints.distribute_local_to_global(cell_matrix, cell_rhs, dofs, matrix,
                                                            rhs);
          }
      matrix.compress(dealii::VectorOperation::add);
      rhs.compress(dealii::VectorOperation::add);
    }

    template <int dim>
    ElasticOperator<dim>
    make_elastic_operator(const Workload<dim> &workload, const OperatorOptions &options)
    {
      ElasticOperator<dim> matrix;
      matrix.reinit(workload.mapping, workload.dof_handler, workload.constraints,
                    {workload.young, 0.25}, options);
      return matrix;
    }
  } // namespace

  template <int dim>
  Operator<dim>
  make_operator(const Workload<dim> &workload, const OperatorOptions &options)
  {
    if (workload.is_elasticity())
      return make_elastic_operator(workload, options);
    Operator<dim> matrix;
    matrix.reinit(workload.mapping, workload.dof_handler, workload.constraints,
                  workload.coefficients, options);
    return matrix;
  }

  template <int dim>
  CheckedSolve
  solve_with_dogip(const Workload<dim>         &workload,
                   const OperatorOptions       &options,
                   const std::function<void()> &stop_clock)
  {
    const auto solve = [&](const auto &matrix, const auto &load) {
      Vector rhs, solution;
      matrix.compute_rhs(rhs, load);
      const SolverReport report =
        Solver<dim>(matrix, {CheckedSolve::tolerance}).solve(solution, rhs);
      stop_clock();
      return check_solve(matrix, solution, rhs, report.n_iterations);
    };
    ElasticLoad<dim> weight;
    weight.force.fill(1.);
    return workload.is_elasticity() ? solve(make_elastic_operator(workload, options), weight) :
                                      solve(make_operator(workload, options), Load<dim>{1.});
  }

  template <int dim>
  CheckedSolve
  solve_with_assembled_matrix(const Workload<dim>         &workload,
                              const std::function<void()> &stop_clock)
  {
    dealii::TrilinosWrappers::SparseMatrix matrix;
    dealii::TrilinosWrappers::MPI::Vector  rhs;
    assemble_system(workload, matrix, rhs);

    PeerAmg preconditioner;
    preconditioner.initialize(
      matrix, workload.is_elasticity() ?
                settings_with_rigid_motions(workload.mapping, workload.dof_handler) :
                PeerAmg::Settings{0.02, workload.dof_handler.get_fe().degree > 1});

    dealii::TrilinosWrappers::MPI::Vector solution(rhs);
    solution = 0;
    dealii::SolverControl control(20000, CheckedSolve::tolerance * rhs.l2_norm());
    dealii::SolverCG<dealii::TrilinosWrappers::MPI::Vector>(control).solve(matrix, solution, rhs,
                                                                           preconditioner);
    stop_clock();
    return check_solve(matrix, solution, rhs, control.last_step());
  }

  template decltype(make_operator<2>)               make_operator<2>;
  template decltype(make_operator<3>)               make_operator<3>;
  template decltype(solve_with_dogip<2>)            solve_with_dogip<2>;
  template decltype(solve_with_dogip<3>)            solve_with_dogip<3>;
  template decltype(solve_with_assembled_matrix<2>) solve_with_assembled_matrix<2>;
  template decltype(solve_with_assembled_matrix<3>) solve_with_assembled_matrix<3>;
} // namespace DoGIP::applications

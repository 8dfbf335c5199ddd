#include "bench/matrix_free_peer.h"

#include <deal.II/lac/solver_cg.h>

#include "base/dealii_versions.h"
#include "bench/matrix_free_multigrid.h"
#include "bench/matrix_free_operator.h"
#include "bench/simplex_rules.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The geometry that a product reads. For straight cells MatrixFree also stores the Jacobian
     * itself, but reads only its inverse. */
    template <int dim>
    double
    geometry_bytes(const dealii::MatrixFree<dim> &data, const bool is_projection)
    {
      const auto &info = data.get_mapping_info();
      // Batches of the same shape share their data.
      std::map<unsigned int, unsigned int> n_points;
      for (unsigned int batch = 0; batch < data.n_cell_batches(); ++batch)
        n_points[info.cell_data[0].data_index_offsets[batch]] =
          info.get_cell_type(batch) <= dealii::internal::MatrixFreeFunctions::affine ?
            1 :
            data.get_n_q_points();
      double total = 0;
      for (const auto &[offset, n] : n_points)
        total += n;
      return total * (is_projection ? 1 : 1 + dim * dim) * sizeof(dealii::VectorizedArray<double>);
    }

    template <int dim, int n_components>
    class MatrixFreeMethod : public Method
    {
    public:
      MatrixFreeMethod(const Workload<dim> &workload, const dealii::Quadrature<dim> &rule)
      {
        data.reinit(workload.mapping, workload.dof_handler, workload.constraints, rule,
                    matrix_free_options<dealii::MatrixFree<dim>>(workload));
        matrix.emplace(workload, data);
        data.initialize_dof_vector(argument);
        data.initialize_dof_vector(result);

        const double n_cells = data.n_physical_cells(), n_dofs = data.get_dofs_per_cell();
        bytes = n_cells * n_dofs * sizeof(unsigned int) +
                geometry_bytes(data, workload.is_projection) + matrix->coefficient_bytes();
        multiply_adds =
          n_cells * rule.size() *
          (workload.is_projection ? 2 * n_dofs + 2 : 2 * dim * (n_dofs + n_components * (dim + 1)));
        details = std::to_string(dealii::VectorizedArray<double>::size()) + " lanes, " +
                  std::to_string(rule.size()) + " points";
      }

      double *
      src() override
      {
        return argument.begin();
      }

      const double *
      dst() const override
      {
        return result.begin();
      }

      void
      vmult() override
      {
        matrix->vmult(result, argument);
      }

      dealii::MatrixFree<dim>                                      data;
      std::optional<MatrixFreeOperator<dim, double, n_components>> matrix;
      Vector                                                       argument, result;
    };

    template <int dim, int n_components>
    CheckedSolve
    solve_with_multigrid(const Workload<dim>           &workload,
                         const dealii::Quadrature<dim> &rule,
                         const std::function<void()>   &stop_clock)
    {
      MatrixFreeMethod<dim, n_components> method(workload, rule);
      Vector                             &rhs = method.result, &solution = method.argument;
      method.matrix->compute_rhs(rhs);
      const PeerPreconditioner multigrid = make_matrix_free_multigrid(workload);
      dealii::SolverControl    control(20000, CheckedSolve::tolerance * rhs.l2_norm());
      dealii::SolverCG<Vector>(control).solve(*method.matrix, solution, rhs, multigrid);
      stop_clock();
      return check_solve(*method.matrix, solution, rhs, control.last_step());
    }

    template <int dim>
    PicardRun
    iterate_with_multigrid(const Workload<dim> &workload, const dealii::Quadrature<dim> &rule)
    {
      MatrixFreeMethod<dim, 1> method(workload, rule);
      Vector                  &rhs = method.result, &solution = method.argument;
      method.matrix->compute_rhs(rhs);
      const PeerPreconditioner multigrid = make_matrix_free_multigrid(workload);
      dealii::SolverControl    control(20000, CheckedSolve::tolerance * rhs.l2_norm());
      dealii::SolverCG<Vector> solver(control);
      solver.solve(*method.matrix, solution, rhs, multigrid);

      PicardRun run;
      while (run.seconds.size() < PicardRun::n_steps)
        {
          const double start = MPI_Wtime();
          method.matrix->update_conductivity(solution);
          solver.solve(*method.matrix, solution, rhs, multigrid);
          run.seconds.push_back(MPI_Wtime() - start);
          run.iterations.push_back(control.last_step());
        }
      run.energy = rhs * solution;
      return run;
    }

    template <int dim, int n_components>
    Candidate
    make_candidate(const Workload<dim> &workload, const dealii::Quadrature<dim> &rule)
    {
      Candidate candidate{
        [&workload, rule] {
          return std::make_unique<MatrixFreeMethod<dim, n_components>>(workload, rule);
        },
        [&workload, rule](const auto &stop_clock) {
          return solve_with_multigrid<dim, n_components>(workload, rule, stop_clock);
        }};
      if constexpr (n_components == 1)
        candidate.picard = [&workload, rule] { return iterate_with_multigrid(workload, rule); };
      return candidate;
    }

  } // namespace

  template <int dim>
  Candidate
  create_matrix_free(const Workload<dim> &workload)
  {
    const unsigned int degree = workload.dof_handler.get_fe().degree;
    if (internal::matrix_free_stops_at_cubics && degree > 3)
      return {nullptr, nullptr, "from deal.II 9.6 on, it takes simplices up to degree 3 only"};
    if (dealii::Utilities::MPI::min(workload.dof_handler.n_locally_owned_dofs(),
                                    internal::communicator_of(workload.dof_handler)) == 0)
      return {nullptr, nullptr, "a rank has no DoFs"};
    const unsigned int rule_degree = least_rule_degree(degree, workload.is_projection);
    const auto         rule        = smallest_dealii_rule<dim>(rule_degree);
    if (!rule)
      return {nullptr, nullptr,
              "it needs a rule of degree " + std::to_string(rule_degree) +
                ", and takes none above 9 on simplices"};
    return workload.is_elasticity() ? make_candidate<dim, dim>(workload, *rule) :
                                      make_candidate<dim, 1>(workload, *rule);
  }

#if DOGIP_WIDE_PEER == 3
  extern template decltype(create_matrix_free<2>) create_matrix_free<2>;
#endif
  DOGIP_INSTANTIATE_PEER(create_matrix_free);
} // namespace DoGIP::applications

#if !defined(DOGIP_WIDE_PEER) || DOGIP_WIDE_PEER == 3
const DoGIP::applications::MatrixFreePeer DOGIP_PEER_SYMBOL = {
  DoGIP::applications::create_matrix_free<2>, DoGIP::applications::create_matrix_free<3>};
#endif

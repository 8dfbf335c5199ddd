#include "bench/matrix_free_peer.h"

#include <deal.II/matrix_free/fe_evaluation.h>
#include <deal.II/matrix_free/matrix_free.h>

#ifdef DOGIP_WIDE_PEER
// The installed library lacks these templates at this width. Its tensor-product kernels take long
// to compile, and simplices do not use them.
#  define FE_EVAL_FACTORY_DEGREE_MAX 1
// clang-format off
#include <deal.II/matrix_free/evaluation_template_face_factory.templates.h>
// deal.II 9.4 gives the header above the include guard of the one below.
#undef dealii_matrix_free_evaluation_template_factory_templates_h
#include <deal.II/matrix_free/evaluation_template_factory.templates.h>
// clang-format on

#  include <deal.II/matrix_free/dof_info.templates.h>
#  include <deal.II/matrix_free/evaluation_template_factory_hanging_nodes.templates.h>
#  include <deal.II/matrix_free/mapping_info.templates.h>
#  include <deal.II/matrix_free/mapping_info_storage.templates.h>
#  include <deal.II/matrix_free/matrix_free.templates.h>
#  include <deal.II/matrix_free/shape_info.templates.h>
#endif

#include "bench/simplex_rules.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    class MatrixFreeMethod : public Method
    {
    public:
      MatrixFreeMethod(const Workload<dim> &workload, const dealii::Quadrature<dim> &rule)
        : is_projection(workload.is_projection)
        , n_points(rule.size())
      {
        typename MatrixFree::AdditionalData options;
        options.tasks_parallel_scheme = MatrixFree::AdditionalData::none;
        options.mapping_update_flags =
          (is_projection ? dealii::update_values : dealii::update_gradients) |
          dealii::update_JxW_values;
        options.store_plain_indices = false;
        matrix_free.reinit(workload.mapping, workload.dof_handler, workload.constraints, rule,
                           options);
        matrix_free.initialize_dof_vector(argument);
        matrix_free.initialize_dof_vector(result);
        if (!workload.is_constant)
          tabulate(workload, rule);

        const double n_cells = matrix_free.n_physical_cells(),
                     n_dofs  = matrix_free.get_dofs_per_cell();
        const auto &geometry = matrix_free.get_mapping_info().cell_data[0];
        bytes = n_cells * n_dofs * sizeof(unsigned int) + geometry.JxW_values.memory_consumption() +
                (is_projection ? 0 : geometry.jacobians[0].memory_consumption()) +
                scalars.memory_consumption() + tensors.memory_consumption();
        multiply_adds =
          n_cells * n_points * (is_projection ? 2 * n_dofs + 2 : 2 * dim * (n_dofs + dim + 1));
        details = std::to_string(Pack::size()) + " lanes, " + std::to_string(n_points) + " points";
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
        matrix_free.cell_loop(&MatrixFreeMethod::apply, this, result, argument, true);
      }

    private:
      using MatrixFree = dealii::MatrixFree<dim, double>;
      using Pack       = dealii::VectorizedArray<double>;

      void
      tabulate(const Workload<dim> &workload, const dealii::Quadrature<dim> &rule)
      {
        const std::size_t size = std::size_t(matrix_free.n_cell_batches()) * n_points;
        workload.tensor ? tensors.resize(size) : scalars.resize(size);
        dealii::FEValues<dim> values(workload.mapping, workload.dof_handler.get_fe(), rule,
                                     dealii::update_quadrature_points);
        for (std::size_t batch = 0; batch < matrix_free.n_cell_batches(); ++batch)
          for (unsigned int lane = 0; lane < matrix_free.n_active_entries_per_cell_batch(batch);
               ++lane)
            {
              values.reinit(matrix_free.get_cell_iterator(batch, lane));
              for (unsigned int q = 0; q < n_points; ++q)
                if (!workload.tensor)
                  scalars[batch * n_points + q][lane] = workload.scalar(values.quadrature_point(q));
                else
                  {
                    const auto tensor = workload.tensor(values.quadrature_point(q));
                    for (unsigned int c = 0; c < tensor.n_independent_components; ++c)
                      tensors[batch * n_points + q].access_raw_entry(c)[lane] =
                        tensor.access_raw_entry(c);
                  }
            }
      }

      void
      apply(const MatrixFree                            &data,
            Vector                                      &out,
            const Vector                                &in,
            const std::pair<unsigned int, unsigned int> &range) const
      {
        dealii::FEEvaluation<dim, -1, 0, 1, double> cell(data, range);
        const auto                                  flags =
          is_projection ? dealii::EvaluationFlags::values : dealii::EvaluationFlags::gradients;
        for (std::size_t batch = range.first; batch < range.second; ++batch)
          {
            cell.reinit(batch);
            cell.gather_evaluate(in, flags);
            const std::size_t first = batch * n_points;
            if (is_projection)
              for (unsigned int q = 0; q < n_points; ++q)
                cell.submit_value(
                  scalars.empty() ? cell.get_value(q) : scalars[first + q] * cell.get_value(q), q);
            else if (!tensors.empty())
              for (unsigned int q = 0; q < n_points; ++q)
                cell.submit_gradient(tensors[first + q] * cell.get_gradient(q), q);
            else if (!scalars.empty())
              for (unsigned int q = 0; q < n_points; ++q)
                cell.submit_gradient(scalars[first + q] * cell.get_gradient(q), q);
            else
              for (unsigned int q = 0; q < n_points; ++q)
                cell.submit_gradient(cell.get_gradient(q), q);
            cell.integrate_scatter(flags, out);
          }
      }

      const bool                                                   is_projection;
      const unsigned int                                           n_points;
      MatrixFree                                                   matrix_free;
      dealii::AlignedVector<Pack>                                  scalars;
      dealii::AlignedVector<dealii::SymmetricTensor<2, dim, Pack>> tensors;
      Vector                                                       argument, result;
    };

    template <int dim>
    Candidate
    create_matrix_free(const Workload<dim> &workload)
    {
      const unsigned int degree = workload.dof_handler.get_fe().degree;
      if (DEAL_II_VERSION_GTE(9, 6, 0) && degree > 3)
        return {nullptr, "from deal.II 9.6 on, it takes simplices up to degree 3 only"};
      if (dealii::Utilities::MPI::min(workload.dof_handler.n_locally_owned_dofs(),
                                      workload.dof_handler.get_communicator()) == 0)
        return {nullptr, "a rank has no DoFs"};
      const unsigned int rule_degree =
        usual_rule_degree(degree, workload.is_projection, workload.is_constant);
      const auto rule = smallest_dealii_rule<dim>(rule_degree);
      if (!rule)
        return {nullptr, "it needs a rule of degree " + std::to_string(rule_degree) +
                           ", and takes none above 9 on simplices"};
      return {std::make_unique<MatrixFreeMethod<dim>>(workload, *rule), ""};
    }
  } // namespace
} // namespace DoGIP::applications

const DoGIP::applications::MatrixFreePeer DOGIP_PEER_SYMBOL = {
  DoGIP::applications::create_matrix_free<2>, DoGIP::applications::create_matrix_free<3>};

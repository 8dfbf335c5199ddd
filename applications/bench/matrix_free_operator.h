#ifndef dogip_applications_bench_matrix_free_operator_h
#define dogip_applications_bench_matrix_free_operator_h

#include "bench/matrix_free_templates.h"
#include "bench/method.h"
#include <dogip/base/dealii_versions.h>

namespace DoGIP::applications
{
  /** The settings with which a MatrixFree stores no more than a workload needs. */
  template <typename MatrixFree, int dim>
  typename MatrixFree::AdditionalData
  matrix_free_options(const Workload<dim> &workload)
  {
    typename MatrixFree::AdditionalData options;
    options.tasks_parallel_scheme = MatrixFree::AdditionalData::none;
    options.mapping_update_flags =
      (workload.is_projection ? dealii::update_values : dealii::update_gradients) |
      dealii::update_JxW_values;
    options.store_plain_indices = false;
    return options;
  }

  /** A workload's operator on one space of a MatrixFree, with a tabulated coefficient, as in
   * step-37. */
  template <int dim, typename Number, int n_components = 1>
  class MatrixFreeOperator : public internal::EnableObserverPointer
  {
  public:
    using value_type = Number;
    using VectorType = dealii::LinearAlgebra::distributed::Vector<Number>;
    using MatrixFree = dealii::MatrixFree<dim, Number>;
    using Evaluator  = dealii::FEEvaluation<dim, -1, 0, n_components, Number>;
    using Pack       = dealii::VectorizedArray<Number>;

    /** @p space is the index in @p data of both the DoFHandler and the quadrature rule. */
    MatrixFreeOperator(const Workload<dim> &workload,
                       const MatrixFree    &data,
                       const unsigned int   space = 0)
      : data(data)
      , space(space)
      , n_points(data.get_n_q_points(space))
      , is_projection(workload.is_projection)
    {
      if (!workload.is_constant)
        tabulate(workload);
    }

    dealii::types::global_dof_index
    m() const
    {
      return data.get_vector_partitioner(space)->size();
    }

    /** PreconditionChebyshev needs this to compile, but is given the diagonal. */
    Number
    el(unsigned int /*row*/, unsigned int /*column*/) const
    {
      AssertThrow(false, dealii::ExcNotImplemented());
    }

    void
    initialize_dof_vector(VectorType &vector) const
    {
      data.initialize_dof_vector(vector, space);
    }

    void
    vmult(VectorType &dst, const VectorType &src) const
    {
      data.cell_loop(&MatrixFreeOperator::apply_range, this, dst, src, true);
      for (const unsigned int dof : data.get_constrained_dofs(space))
        dst.local_element(dof) = src.local_element(dof);
    }

    /** Tabulate PicardRun::conductivity() of a function, which is zero on the boundary. */
    void
    update_conductivity(const VectorType &u)
    {
      scalars.resize_fast(std::size_t(data.n_cell_batches()) * n_points);
      u.update_ghost_values();
      Evaluator cell(data, space, space);
      for (std::size_t batch = 0; batch < data.n_cell_batches(); ++batch)
        {
          cell.reinit(batch);
          cell.read_dof_values(u);
          cell.evaluate(dealii::EvaluationFlags::values);
          for (unsigned int q = 0; q < n_points; ++q)
            scalars[batch * n_points + q] = PicardRun::conductivity(cell.get_value(q));
        }
      u.zero_out_ghost_values();
    }

    /** The load of the source 1 in each component. */
    void
    compute_rhs(VectorType &rhs) const
    {
      assemble(rhs, [&](Evaluator &cell, std::size_t /*batch*/) {
        typename Evaluator::value_type ones;
        if constexpr (n_components == 1)
          ones = 1;
        else
          for (unsigned int c = 0; c < n_components; ++c)
            ones[c] = 1;
        for (unsigned int q = 0; q < n_points; ++q)
          cell.submit_value(ones, q);
        cell.integrate(dealii::EvaluationFlags::values);
      });
    }

    /**
     * Compute the inverse of the matrix's diagonal directly from the shape functions. Products
     * with unit vectors would take many times as long.
     */
    void
    compute_inverse_diagonal(VectorType &result) const
    {
      const auto &fe = data.get_dof_handler(space).get_fe().base_element(0);
      std::vector<std::pair<Number, dealii::Tensor<1, dim, Number>>> shapes;
      for (const dealii::Point<dim> &point : data.get_quadrature(space).get_points())
        for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
          shapes.emplace_back(fe.shape_value(i, point), fe.shape_grad(i, point));

      assemble(result, [&](Evaluator &cell, const std::size_t batch) {
        std::fill_n(cell.begin_dof_values(), cell.dofs_per_cell, Pack(0));
        auto shape = shapes.begin();
        for (unsigned int q = 0; q < n_points; ++q)
          {
            const Pack weight =
              cell.JxW(q) * (scalars.empty() ? Pack(1) : scalars[batch * n_points + q]);
            const auto inverse =
              is_projection ? dealii::Tensor<2, dim, Pack>() : cell.inverse_jacobian(q);
            for (unsigned int i = 0; i < cell.dofs_per_component; ++i, ++shape)
              {
                const dealii::Tensor<1, dim, Pack> gradient = inverse * shape->second;
                if constexpr (n_components > 1)
                  {
                    const Pack square = gradient * gradient;
                    for (unsigned int c = 0; c < n_components; ++c)
                      cell.begin_dof_values()[c * cell.dofs_per_component + i] +=
                        weight * (square + Number(2) * gradient[c] * gradient[c]);
                  }
                else
                  cell.begin_dof_values()[i] +=
                    weight *
                    (is_projection   ? Pack(shape->first * shape->first) :
                     tensors.empty() ? gradient * gradient :
                                       gradient * (tensors[batch * n_points + q] * gradient));
              }
          }
      });
      for (Number &entry : result)
        entry = entry > 0 ? 1 / entry : 1;
    }

    /** Replace the DoF values of a batch by their product with the cells' matrices. */
    void
    apply_to_cells(Evaluator &cell, const std::size_t batch) const
    {
      const auto flags =
        is_projection ? dealii::EvaluationFlags::values : dealii::EvaluationFlags::gradients;
      cell.evaluate(flags);
      const std::size_t first = batch * n_points;
      if constexpr (n_components > 1)
        for (unsigned int q = 0; q < n_points; ++q)
          {
            const auto strain   = cell.get_symmetric_gradient(q);
            auto       stress   = strain + strain;
            const Pack pressure = trace(strain);
            for (unsigned int c = 0; c < dim; ++c)
              stress[c][c] += pressure;
            cell.submit_symmetric_gradient(scalars.empty() ? stress : scalars[first + q] * stress,
                                           q);
          }
      else if (is_projection)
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
      cell.integrate(flags);
    }

    /** Sum what fill(cell, batch) leaves in the DoF values of each batch. */
    template <typename Function>
    void
    assemble(VectorType &result, const Function &fill) const
    {
      initialize_dof_vector(result);
      Evaluator cell(data, space, space);
      for (std::size_t batch = 0; batch < data.n_cell_batches(); ++batch)
        {
          cell.reinit(batch);
          fill(cell, batch);
          cell.distribute_local_to_global(result);
        }
      result.compress(dealii::VectorOperation::add);
    }

    std::size_t
    coefficient_bytes() const
    {
      return scalars.memory_consumption() + tensors.memory_consumption();
    }

    const MatrixFree  &data;
    const unsigned int space, n_points;

  private:
    void
    tabulate(const Workload<dim> &workload)
    {
      const std::size_t size = std::size_t(data.n_cell_batches()) * n_points;
      workload.tensor ? tensors.resize(size) : scalars.resize(size);
      dealii::FEValues<dim> values(workload.mapping, workload.dof_handler.get_fe().base_element(0),
                                   data.get_quadrature(space), dealii::update_quadrature_points);
      for (std::size_t batch = 0; batch < data.n_cell_batches(); ++batch)
        for (unsigned int lane = 0; lane < data.n_active_entries_per_cell_batch(batch); ++lane)
          {
            values.reinit(typename dealii::Triangulation<dim>::cell_iterator(
              data.get_cell_iterator(batch, lane)));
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
    apply_range(const MatrixFree & /*data*/,
                VectorType                                  &dst,
                const VectorType                            &src,
                const std::pair<unsigned int, unsigned int> &range) const
    {
      Evaluator cell(data, range, space, space);
      for (std::size_t batch = range.first; batch < range.second; ++batch)
        {
          cell.reinit(batch);
          cell.read_dof_values(src);
          apply_to_cells(cell, batch);
          cell.distribute_local_to_global(dst);
        }
    }

    const bool                                                   is_projection;
    dealii::AlignedVector<Pack>                                  scalars;
    dealii::AlignedVector<dealii::SymmetricTensor<2, dim, Pack>> tensors;
  };
} // namespace DoGIP::applications

#endif

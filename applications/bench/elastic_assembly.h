#ifndef dogip_applications_bench_elastic_assembly_h
#define dogip_applications_bench_elastic_assembly_h

#include "bench/method.h"
#include <deal.II/fe/fe_values.h>

namespace DoGIP::applications
{
  /**
   * Compute a cell's elasticity matrix for λ = μ, and its load for the source 1 in each
   * component. @p values belongs to the scalar element: the products of its gradients serve all
   * pairs of components.
   */
  template <int dim>
  void
  compute_elastic_cell_system(const Workload<dim>         &workload,
                              const dealii::FEValues<dim> &values,
                              dealii::FullMatrix<double>  &matrix,
                              dealii::Vector<double>      &rhs)
  {
    const dealii::FiniteElement<dim> &fe = workload.dof_handler.get_fe();
    const std::size_t n_nodes = values.dofs_per_cell, n_points = values.n_quadrature_points;
    std::vector<dealii::Tensor<1, dim>> gradients(n_nodes * n_points);
    std::vector<double>                 weights(n_points);
    rhs = 0;
    for (std::size_t q = 0; q < n_points; ++q)
      {
        weights[q] = values.JxW(q) * workload.scalar(values.quadrature_point(q));
        for (unsigned int i = 0; i < n_nodes; ++i)
          {
            gradients[i * n_points + q] = values.shape_grad(i, q);
            for (unsigned int c = 0; c < dim; ++c)
              rhs[fe.component_to_system_index(c, i)] += values.shape_value(i, q) * values.JxW(q);
          }
      }
    for (unsigned int i = 0; i < n_nodes; ++i)
      for (unsigned int j = 0; j <= i; ++j)
        {
          dealii::Tensor<2, dim> products;
          for (std::size_t q = 0; q < n_points; ++q)
            products +=
              outer_product(weights[q] * gradients[i * n_points + q], gradients[j * n_points + q]);
          for (unsigned int c = 0; c < dim; ++c)
            for (unsigned int d = 0; d < dim; ++d)
              {
                const unsigned int left  = fe.component_to_system_index(c, i),
                                   right = fe.component_to_system_index(d, j);
                matrix(left, right)      = matrix(right, left) =
                  products[c][d] + products[d][c] + (c == d ? trace(products) : 0);
              }
        }
  }
} // namespace DoGIP::applications

#endif

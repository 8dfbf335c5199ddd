#ifndef dogip_applications_bench_elastic_assembly_h
#define dogip_applications_bench_elastic_assembly_h

#include "bench/peer_amg.h"
#include <deal.II/fe/fe_values.h>

namespace DoGIP::applications
{
  /** From the scalar element's gradients, whose products serve all pairs of components. */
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

  template <int dim>
  PeerAmg::Settings
  settings_with_rigid_motions(const Workload<dim> &workload)
  {
    const dealii::FiniteElement<dim> &fe      = workload.dof_handler.get_fe();
    const dealii::IndexSet           &owned   = workload.dof_handler.locally_owned_dofs();
    constexpr int                     n_modes = dim * (dim + 1) / 2;
    std::vector<double>               modes(n_modes * std::size_t(owned.n_elements()) + 1, 0.);
    dealii::FEValues<dim>             values(
                  workload.mapping, fe.base_element(0),
                  dealii::Quadrature<dim>(fe.base_element(0).get_unit_support_points()),
                  dealii::update_quadrature_points);
    std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
    for (const auto &cell : workload.dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          values.reinit(typename dealii::Triangulation<dim>::cell_iterator(cell));
          cell->get_dof_indices(dofs);
          for (unsigned int i = 0; i < dofs.size(); ++i)
            if (owned.is_element(dofs[i]))
              {
                const auto [c, node] = fe.system_to_component_index(i);
                const auto entry     = [&](const std::size_t mode) -> double     &{
                  return modes[mode * owned.n_elements() + owned.index_within_set(dofs[i])];
                };
                entry(c) = 1;
                // The rotation r turns the axis r towards the next.
                for (unsigned int r = 0; r < n_modes - dim; ++r)
                  entry(dim + r) = c == r ? -values.quadrature_point(node)[(r + 1) % dim] :
                                   c == (r + 1) % dim ? values.quadrature_point(node)[r] :
                                                        0;
              }
        }

    PeerAmg::Settings settings{0, fe.degree > 1};
    settings.n_components = dim;
    settings.n_modes      = n_modes;
    settings.modes        = std::move(modes);
    return settings;
  }
} // namespace DoGIP::applications

#endif

#include "coefficients/material.h"
#include "fe/components.h"
#include "fe/supports.h"
#include "operators/problem_fields.h"
#include "results/boundary_flows.h"
#include "results/cell_solution.h"
#include <dogip/results/stresses.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      double
      von_mises(const Components &s)
      {
        return std::hypot(std::hypot(s[0] - s[1], s[1] - s[2], s[2] - s[0]) / std::sqrt(2.),
                          std::sqrt(3.) * std::hypot(s[3], s[4], s[5]));
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Stresses<dim>
  compute_stresses(const ElasticOperator<dim>               &matrix,
                   const typename Operator<dim>::VectorType &solution,
                   const bool                                with_fields)
  {
    using namespace internal;
    const OperatorState<double> &state  = *OperatorAccess::state(matrix);
    const DoFLayout             &layout = state.layout();
    // Sums of the six components, and their number. Each node keeps them at its first DoF.
    std::vector<DistributedVector<double>> sums(with_fields ? 7 : 0);
    for (DistributedVector<double> &vector : sums)
      vector.reinit(layout.partitioner);
    std::pair<double, Position> greatest = {-1, {}};
    CellSolution                function(state, solution);
    collectively(layout.communicator(), [&] {
      const MaterialProbe probe(state.holes.material, dim);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          if (state.holes.fill(c) == Fill::none)
            continue;
          function.reinit(c);
          for (unsigned int node = 0; node < layout.basis->size(); ++node)
            if (const Barycentric &point = layout.basis->nodes[node];
                state.holes.fill(c) == Fill::all || probe.is_at(function.cell, point))
              {
                const Components stress = function.flux(point);
                if (const double size = von_mises(stress); size > greatest.first)
                  greatest = {size, function.cell.position(point)};
                for (unsigned int i = 0; i < sums.size(); ++i)
                  sums[i].local_element(layout.dof(layout.index(c, node))) +=
                    i < stress.size() ? stress[i] : 1;
              }
        }
    });

    Stresses<dim> result;
    namespace MPI   = dealii::Utilities::MPI;
    result.greatest = MPI::max(greatest.first, layout.communicator());
    const unsigned int owner =
      MPI::max(greatest.first == result.greatest ? MPI::this_mpi_process(layout.communicator()) : 0,
               layout.communicator());
    result.place = MPI::broadcast(layout.communicator(), to_point<dim>(greatest.second), owner);
    if (!with_fields)
      return result;

    for (DistributedVector<double> &vector : sums)
      vector.compress(dealii::VectorOperation::add);
    const dealii::IndexSet nodes = nodes_of_dofs(layout.partitioner->locally_owned_range(), dim);
    result.stress.reinit(dofs_of_nodes(nodes, 6), layout.communicator());
    result.von_mises.reinit(nodes, layout.communicator());
    for (std::size_t node = 0; node < nodes.n_elements(); ++node)
      {
        Components mean;
        for (unsigned int i = 0; i < mean.size(); ++i)
          mean[i] =
            sums[i].local_element(node * dim) / std::max(sums[6].local_element(node * dim), 1.);
        result.von_mises.local_element(node) = von_mises(mean);
        std::rotate_copy(mean.begin() + 3, mean.begin() + 5, mean.end(),
                         std::copy_n(mean.begin(), 3, result.stress.begin() + 6 * node));
      }
    return result;
  }

  template <int dim>
  std::map<dealii::types::boundary_id, dealii::Tensor<1, dim>>
  compute_reactions(const ElasticOperator<dim>               &matrix,
                    const typename Operator<dim>::VectorType &solution,
                    const ElasticLoad<dim>                   &load,
                    const Supports<dim>                      &supports,
                    const Pins<dim>                          &pins)
  {
    using namespace internal;
    const OperatorState<double> &state   = *OperatorAccess::state(matrix);
    const double *const          entries = entries_of(state, solution);
    std::vector<double>          product(state.layout().n_owned);
    state.cell_operator.apply_plain(product.data(), entries, Slots::plain);

    std::map<dealii::types::boundary_id, dealii::Tensor<1, dim>> reactions;
    for (const auto &support : supports)
      reactions[support.first] = 0;
    const std::vector<ComponentLoad> loads = fields_of(load);
    for (unsigned int c = 0; c < dim; ++c)
      if (const FieldsById values = fields_of(values_of_component<dim>(supports, c));
          !values.empty())
        for (const auto &[id, force] :
             find_boundary_flows(state, entries, product, c, loads[c], values, {pins, values})
               .reactions)
          reactions[id][c] = force;
    return reactions;
  }

  template decltype(compute_stresses<2>)  compute_stresses<2>;
  template decltype(compute_stresses<3>)  compute_stresses<3>;
  template decltype(compute_reactions<2>) compute_reactions<2>;
  template decltype(compute_reactions<3>) compute_reactions<3>;
} // namespace DoGIP


#include "fe/components.h"
#include "fe/supports.h"
#include "operators/component_loads.h"

#include "results/extremes.h"
#include "results/nodal_fields.h"
#include "results/nodal_means.h"
#include "results/reactions.h"
#include <dogip/results/stresses.h>

namespace DoGIP
{

  template <int dim>
  Stresses<dim>
  compute_stresses(const ElasticOperator<dim>               &matrix,
                   const typename Operator<dim>::VectorType &solution,
                   const bool                                with_fields)
  {
    using namespace internal;
    const OperatorState<double> &state  = OperatorAccess::elastic_state(matrix);
    const DoFLayout             &layout = state.layout();
    Stresses<dim>                result;
    const auto [greatest, place] = greatest_stress(state, solution);
    result.greatest              = greatest;
    result.place                 = to_point<dim>(place);
    if (!with_fields)
      return result;

    // A node's owner may have only empty cells at it, so each point is sent there by all ranks that
    // know it.
    const dealii::IndexSet nodes = nodes_of_dofs(layout.partitioner->locally_owned_range(), dim);
    const NodalMeans       means(
            state, solution, layout.basis->nodes, false,
            [](const CellSolution &function, const Barycentric &point) {
        const Components s = function.flux(point);
        return NodalMeans::Values{s[0], s[1], s[2], s[3], s[4], s[5]};
      },
            Components().size());
    const auto fill = [&](const auto &value_of, double *target, const std::size_t stride) {
      // The first DoF of a node sums its value, and the second counts the ranks.
      DistributedVector<double> sums(layout.partitioner);
      for (const NodalMeans::Point &point : means.points)
        {
          Components stress{};
          std::copy_n(point.values.begin(), stress.size(), stress.begin());
          sums.local_element(point.dof)     = value_of(stress);
          sums.local_element(point.dof + 1) = 1;
        }
      sums.compress(dealii::VectorOperation::add);
      for (std::size_t node = 0; node < nodes.n_elements(); ++node)
        target[node * stride] =
          sums.local_element(node * dim) / std::max(sums.local_element(node * dim + 1), 1.);
    };
    result.stress.reinit(dofs_of_nodes(nodes, 6), layout.communicator());
    result.von_mises.reinit(nodes, layout.communicator());
    fill(von_mises, result.von_mises.begin(), 1);
    for (unsigned int i = 0; i < 6; ++i)
      fill([i](const Components &stress) { return in_paraview_order(stress)[i]; },
           result.stress.begin() + i, 6);
    return result;
  }

  template <int dim>
  PiecewiseFields
  compute_stress_fields(const ElasticOperator<dim>               &matrix,
                        const typename Operator<dim>::VectorType &solution)
  {
    return internal::make_stress_fields(internal::OperatorAccess::elastic_state(matrix), solution,
                                        nullptr);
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
    const OperatorState<double> &state = OperatorAccess::elastic_state(matrix);
    std::map<dealii::types::boundary_id, dealii::Tensor<1, dim>> reactions;
    for (const auto &support : supports)
      reactions[support.first] = 0;
    for (const auto &[id, reaction] :
         find_reactions(state, solution, internal_forces_of(state, solution), fields_of(load),
                        values_of_components<dim>(supports, pins)))
      reactions[id] = to_point<dim>(reaction.force);
    return reactions;
  }

  template decltype(compute_stresses<2>)      compute_stresses<2>;
  template decltype(compute_stresses<3>)      compute_stresses<3>;
  template decltype(compute_stress_fields<2>) compute_stress_fields<2>;
  template decltype(compute_stress_fields<3>) compute_stress_fields<3>;
  template decltype(compute_reactions<2>)     compute_reactions<2>;
  template decltype(compute_reactions<3>)     compute_reactions<3>;
} // namespace DoGIP

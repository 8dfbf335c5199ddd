
#include "fe/components.h"
#include "fe/supports.h"
#include "operators/component_loads.h"
#include "results/boundary_flows.h"
#include "results/extremes.h"
#include "results/nodal_stresses.h"
#include "results/piecewise_fields.h"
#include <dogip/results/stresses.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** From the order of Voigt to that of ParaView. */
      Components
      in_paraview_order(const Components &stress)
      {
        return {stress[0], stress[1], stress[2], stress[5], stress[3], stress[4]};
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
    const NodalStresses    means(state, solution, layout.basis->nodes, false);
    const auto fill = [&](const auto &value_of, double *target, const std::size_t stride) {
      // The first DoF of a node sums its value, and the second counts the ranks.
      DistributedVector<double> sums(layout.partitioner);
      for (const NodalStresses::Point &point : means.points)
        {
          sums.local_element(point.dof)     = value_of(point.stress);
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
    using namespace internal;
    const OperatorState<double> &state  = OperatorAccess::elastic_state(matrix);
    const DoFLayout             &layout = state.layout();
    const NodalStresses          means(
               state, solution, lagrange_nodes(dim, layout.basis->degree, NodeFamily::equispaced), true);
    const auto data = std::make_shared<PiecewiseData>();
    collectively(layout.communicator(), [&] {
      data->n_sides                = std::max(means.n_sides, 1U);
      data->fields                 = {{"stress", {6, {}}}, {"von_mises", {1, {}}}};
      std::vector<double> &tensors = data->fields.at("stress").entries,
                          &sizes   = data->fields.at("von_mises").entries;
      for (const NodalStresses::Point &point : means.points)
        {
          const Components stress = in_paraview_order(point.stress);
          data->sides.push_back(point.side);
          tensors.insert(tensors.end(), stress.begin(), stress.end());
          sizes.push_back(von_mises(point.stress));
        }

      // The operator has its own order of the cells, and of their vertices.
      const CellList               &cells     = *state.discretization->cells;
      const std::vector<MultiIndex> exponents = multi_indices(dim, layout.basis->degree);
      data->points_of_cells.assign(cells.n_active_cells() * exponents.size(),
                                   PiecewiseData::no_point);
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          cells.get(c, cell);
          for (unsigned int node = 0; node < exponents.size(); ++node)
            {
              MultiIndex alpha{};
              for (unsigned int v = 0; v <= dim; ++v)
                alpha[cell.vertex_order[v]] = exponents[node][v];
              data
                ->points_of_cells[cells.active_index(c) * exponents.size() + position(dim, alpha)] =
                means.points_of_cells[c * exponents.size() + node];
            }
        }
    });
    return data;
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
    const OperatorState<double> &state   = OperatorAccess::elastic_state(matrix);
    const double *const          entries = entries_of(state, solution);
    std::vector<double>          product(state.layout().n_owned);
    state.cell_operator.apply_plain(product.data(), entries, Slots::plain);
    const std::vector<double> &thermal_forces = state.thermal_load().forces;
    for (std::size_t i = 0; i < thermal_forces.size(); ++i)
      product[i] -= thermal_forces[i];

    std::map<dealii::types::boundary_id, dealii::Tensor<1, dim>> reactions;
    for (const auto &support : supports)
      reactions[support.first] = 0;
    const std::vector<ComponentLoad> loads = fields_of(load);
    for (unsigned int c = 0; c < dim; ++c)
      if (const FieldsById values = fields_of(values_of_component<dim>(supports, c));
          !values.empty())
        for (const auto &[id, force] :
             find_boundary_flows(state, solution, product, c, loads[c], values, {pins, values})
               .reactions)
          reactions[id][c] = force;
    return reactions;
  }

  template decltype(compute_stresses<2>)      compute_stresses<2>;
  template decltype(compute_stresses<3>)      compute_stresses<3>;
  template decltype(compute_stress_fields<2>) compute_stress_fields<2>;
  template decltype(compute_stress_fields<3>) compute_stress_fields<3>;
  template decltype(compute_reactions<2>)     compute_reactions<2>;
  template decltype(compute_reactions<3>)     compute_reactions<3>;
} // namespace DoGIP

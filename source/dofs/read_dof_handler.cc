#include "dofs/read_dof_handler.h"

#include <deal.II/dofs/dof_accessor.h>

#include <map>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "dofs/cell_schedule.h"
#include "dofs/layout_checks.h"
#include "dofs/slots.h"
#include "dofs/triangulation_cells.h"
#include "fe/cell_order.h"
#include "fe/components.h"
#include "fe/element_basis.h"

namespace DoGIP::internal
{
  namespace
  {
    template <int dim>
    void
    check_dof_handler(const dealii::DoFHandler<dim> &dof_handler)
    {
      const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
      if (owned.n_elements() > 0 && !owned.is_contiguous())
        fail(
          "The locally owned DoFs must form one range. Choose a renumbering that keeps them so.");
      if (owned.n_elements() > std::numeric_limits<std::int32_t>::max())
        fail("One rank cannot own more than 2^31 DoFs. Use more ranks.");
    }

    /**
     * Collective. Find the ghosts of the cells and of the constraints on them. Returns which local
     * DoFs are idle: a master brings the other components of its node along, which nothing uses.
     */
    std::vector<bool>
    partition(const dealii::IndexSet            &owned,
              const LargeArray<GlobalIndex>     &cell_dofs,
              const std::vector<ConstraintLine> &lines,
              MPI_Comm                           communicator,
              DoFLayout                         &layout)
    {
      const GlobalIndex n_owned = owned.n_elements(), first = n_owned > 0 ? *owned.begin() : 0;
      const auto        is_ghost = [&](const GlobalIndex dof) { return dof - first >= n_owned; };
      std::vector<GlobalIndex> ghosts, masters;
      std::copy_if(cell_dofs.begin(), cell_dofs.end(), std::back_inserter(ghosts), is_ghost);
      std::sort(ghosts.begin(), ghosts.end());
      collectively(communicator, [&] {
        for (const ConstraintLine &line : lines)
          {
            GlobalIndex largest = line.dof;
            for (const auto &entry : line.entries)
              {
                largest = std::max(largest, entry.first);
                if (is_ghost(entry.first) &&
                    (!is_ghost(line.dof) ||
                     std::binary_search(ghosts.begin(), ghosts.end(),
                                        line.dof - line.dof % layout.n_components)))
                  masters.push_back(entry.first);
              }
            if (largest >= owned.size())
              fail("The constraints refer to the DoF ", largest, ", but the DoFHandler has only ",
                   owned.size(), '.');
          }
      });
      std::vector<GlobalIndex> all = ghosts;
      all.insert(all.end(), masters.begin(), masters.end());
      layout.set_partition(owned, std::move(all), communicator);

      std::vector<bool> is_idle(layout.n_local, false);
      for (const GlobalIndex master : masters)
        if (const GlobalIndex node = master - master % layout.n_components;
            !std::binary_search(ghosts.begin(), ghosts.end(), node))
          std::fill_n(is_idle.begin() + layout.partitioner->global_to_local(node),
                      layout.n_components, true);
      for (const GlobalIndex master : masters)
        is_idle[layout.partitioner->global_to_local(master)] = false;
      return is_idle;
    }

    /** From a cell's DoFs, of which each stands for @p n_copies, find the first at each node. */
    void
    first_dofs_of_nodes(const ElementBasis             &element,
                        const std::vector<GlobalIndex> &dofs,
                        const unsigned int              n_copies,
                        GlobalIndex                    *firsts)
    {
      for (unsigned int i = 0; i < dofs.size(); ++i)
        firsts[element.nodes[i]] = dofs[i] * n_copies - element.components[i];
      for (unsigned int i = 0; i < dofs.size() && element.n_components > 1; ++i)
        if (dofs[i] != firsts[element.nodes[i]] + element.components[i] ||
            dofs[i] % element.n_components != element.components[i])
          fail("The components of each node must have consecutive numbers. Use "
               "DoGIP::distribute_dofs(), or call DoGIP::make_conforming() and "
               "DoGIP::renumber_for_locality() before you make constraints.");
    }

    /** For each node of a cell whose vertices are reordered, the node that it was before. */
    std::vector<unsigned int>
    former_nodes(const LagrangeBasis &basis, const VertexOrder &order)
    {
      std::vector<unsigned int> nodes;
      for (const MultiIndex &alpha : multi_indices(basis.dim, basis.degree))
        {
          MultiIndex former{};
          for (unsigned int v = 0; v <= basis.dim; ++v)
            former[order[v]] = alpha[v];
          nodes.push_back(position(basis.dim, former));
        }
      return nodes;
    }

    /** Fill in what the indices, given cell by cell, tell about the cells. */
    void
    find_traits(const DoFLayout               &layout,
                const LargeArray<GlobalIndex> &indices,
                std::vector<CellTraits>       &traits)
    {
      std::vector<std::uint8_t> couples(layout.zero_slot(), 0);
      std::fill(couples.begin() + layout.n_owned, couples.begin() + layout.n_local, 1);
      for (const DoFLayout::Link &link : layout.links)
        couples[link.slot - link.slot % layout.n_components] = 1;
      const LagrangeBasis        &basis = *layout.basis;
      std::array<unsigned int, 4> vertex_nodes{};
      for (unsigned int v = 0; v <= basis.dim; ++v)
        vertex_nodes[v] = vertex_node(basis.dim, basis.degree, v);

      for (std::size_t c = 0; c < traits.size(); ++c)
        {
          const GlobalIndex *const own = &indices[c * basis.size()];
          traits[c].is_coupled         = std::any_of(
                    own, own + basis.size(), [&](const GlobalIndex index) { return couples[index]; });
          for (unsigned int v = 0; v <= basis.dim; ++v)
            traits[c].vertices[v] = own[vertex_nodes[v]];
        }
    }
  } // namespace

  template <int dim>
  std::shared_ptr<const Discretization>
  read_dof_handler(const dealii::Mapping<dim>        &mapping,
                   const dealii::DoFHandler<dim>     &dof_handler,
                   const std::vector<ConstraintLine> &constraints,
                   const unsigned int                 n_components)
  {
    const ElementBasis element      = element_basis(dof_handler, n_components > 1 ? 0 : 1);
    const unsigned int n_copies     = n_components / element.n_components;
    MPI_Comm           communicator = communicator_of(dof_handler);
    const auto         layout       = std::make_shared<DoFLayout>();
    const double       n_dofs       = dealii::Utilities::MPI::sum(
                  1. * n_copies * (dof_handler.has_active_dofs() ? dof_handler.n_locally_owned_dofs() : 0),
                  communicator);
    DOGIP_REQUIRE(n_dofs <= std::numeric_limits<int>::max(), "There are ", n_dofs,
                  " DoFs, but the limit is 2^31 - 1. Use a coarser mesh or a lower degree.");
    std::unique_ptr<TriangulationCells<dim>>                            cell_list;
    std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator> cells;
    LargeArray<GlobalIndex>                                             cell_dofs;
    std::vector<CellTraits>                                             traits;

    collectively(communicator, [&] {
      check_dof_handler(dof_handler);

      cell_list =
        std::make_unique<TriangulationCells<dim>>(mapping, dof_handler.get_triangulation());
      cells                = ordered_cells(dof_handler);
      layout->basis        = element.basis;
      layout->n_cells      = cells.size();
      layout->n_components = n_components;

      std::vector<GlobalIndex> dofs(element.nodes.size());

      cell_dofs.resize(cells.size() * element.basis->size());
      traits.resize(cells.size());
      for (std::size_t c = 0; c < cells.size(); ++c)
        {
          cells[c]->get_dof_indices(dofs);
          first_dofs_of_nodes(element, dofs, n_copies, &cell_dofs[c * element.basis->size()]);
          traits[c].is_curved = cell_list->is_curved(cells[c]);
        }
    });

    const std::vector<bool> is_idle =
      partition(dofs_of_nodes(dof_handler.locally_owned_dofs(), n_copies), cell_dofs, constraints,
                communicator, *layout);
    const std::vector<std::uint32_t> index_of = assign_slots(constraints, is_idle, *layout);

    for (GlobalIndex &dof : cell_dofs)
      dof = index_of[layout->partitioner->global_to_local(dof)];
    find_traits(*layout, cell_dofs, traits);

    CellSchedule schedule;
    collectively(communicator, [&] {
      schedule              = schedule_cells(dim, traits);
      layout->coupled_begin = schedule.coupled_begin;
      layout->coupled_end   = schedule.coupled_end;
      std::map<VertexOrder, std::vector<unsigned int>> node_orders;
      layout->set_indices([&](const unsigned int position, std::uint32_t *indices) {
        const auto &[c, vertex_order]    = schedule.entries[position];
        std::vector<unsigned int> &nodes = node_orders[vertex_order];
        if (nodes.empty())
          nodes = former_nodes(*layout->basis, vertex_order);
        for (const unsigned int node : nodes)
          *indices++ = cell_dofs[c * nodes.size() + node];
      });
    });
    check_conformity(*layout);
    for (const auto &[c, vertex_order] : schedule.entries)
      cell_list->append(cells[c], vertex_order);

    const auto result =
      std::make_shared<Discretization>(Discretization{layout, std::move(cell_list), {}});
    result->n_curved_cells = std::count_if(traits.begin(), traits.end(),
                                           [](const CellTraits &cell) { return cell.is_curved; });
    collectively(communicator,
                 [&] { result->inhomogeneities = result->inhomogeneities_of(constraints); });
    return result;
  }

  template decltype(read_dof_handler<2>) read_dof_handler<2>;
  template decltype(read_dof_handler<3>) read_dof_handler<3>;
} // namespace DoGIP::internal

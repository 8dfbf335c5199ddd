#include "solvers/multigrid/coarsening.h"

#include "base/collective.h"
#include "dofs/halo.h"
#include "dofs/slots.h"

namespace DoGIP::internal
{
  namespace
  {
    constexpr std::uint32_t dropped_node = std::numeric_limits<std::uint32_t>::max();

    /**
     * For the index of each fine node, the first DoF of the node that stands for it: the one that
     * it equals by its constraints, or else itself. A node whose components are all fixed has none.
     */
    std::vector<std::uint32_t>
    stand_ins(const DoFLayout &fine)
    {
      std::vector<std::uint32_t> dofs(fine.n_indices(), dropped_node);
      for (std::uint32_t index = 0; index < fine.zero_slot(); index += fine.n_components)
        for (unsigned int c = 0; c < fine.n_components; ++c)
          fine.expand(index + c, [&](const std::uint32_t master, const double weight) {
            const bool is_copy = weight == 1 && master % fine.n_components == c &&
                                 (dofs[index] == dropped_node || dofs[index] == master - c);
            dofs[index] = is_copy ? master - c : fine.dof(index);
          });
      return dofs;
    }

    /**
     * The coarse node β is represented by the fine node β + (difference of degrees) e_v, for a
     * vertex v of its entity. All cells agree on v by taking the one whose nearest fine DoF in the
     * entity has the lowest global index.
     */
    struct Candidate
    {
      unsigned int key_node, node;
    };

    std::vector<std::vector<Candidate>>
    candidates(const unsigned int dim, const unsigned int fine_degree, const unsigned int degree)
    {
      std::vector<std::vector<Candidate>> all;
      for (const MultiIndex &beta : multi_indices(dim, degree))
        {
          MultiIndex ones{};
          std::transform(beta.begin(), beta.end(), ones.begin(),
                         [](const unsigned int b) { return std::min(b, 1U); });
          std::vector<Candidate> &list = all.emplace_back();
          for (unsigned int v = 0; v <= dim; ++v)
            if (beta[v] > 0)
              list.push_back(
                {position(dim, raised(ones, v, fine_degree - 1 - entity_dimension(entity(beta)))),
                 position(dim, raised(beta, v, fine_degree - degree))});
        }
      return all;
    }

    /** The first local DoF of the fine node that represents each node of each cell. */
    std::vector<std::uint32_t>
    representatives(const DoFLayout &fine, const unsigned int degree)
    {
      const std::vector<std::uint32_t> stand_in = stand_ins(fine);
      const auto                 choices = candidates(fine.basis->dim, fine.basis->degree, degree);
      std::vector<std::uint32_t> result;
      result.reserve(fine.n_cells * choices.size());
      for (unsigned int cell = 0; cell < fine.n_cells; ++cell)
        {
          const auto key = [&](const Candidate &candidate) {
            const std::uint32_t dof = stand_in[fine.index(cell, candidate.key_node)];
            return dof == dropped_node ? dealii::numbers::invalid_dof_index :
                                         fine.partitioner->local_to_global(dof);
          };
          for (const std::vector<Candidate> &list : choices)
            {
              const auto chosen = std::min_element(
                list.begin(), list.end(),
                [&](const Candidate &a, const Candidate &b) { return key(a) < key(b); });
              result.push_back(stand_in[fine.index(cell, chosen->node)]);
            }
        }
      return result;
    }

    /** Add the constraints that tie the components of a node to each other, as a sliding support
     * does. A coarse node takes those of the fine one that represents it. */
    void
    add_ties_within_nodes(const DoFLayout                                 &fine,
                          const std::vector<bool>                         &is_used,
                          const std::function<GlobalIndex(std::uint32_t)> &number_of,
                          std::vector<ConstraintLine>                     &lines)
    {
      for (std::uint32_t slot = fine.n_local; slot < fine.zero_slot(); ++slot)
        if (const std::uint32_t dof = fine.dof(slot); is_used[dof] && !fine.is_alias(slot))
          {
            ConstraintLine line{number_of(dof), {}, 0};
            bool           is_within_node = true;
            fine.expand(slot, [&](const std::uint32_t master, const double weight) {
              is_within_node =
                is_within_node && master / fine.n_components == dof / fine.n_components;
              line.entries.emplace_back(number_of(master), weight);
            });
            if (is_within_node && !line.entries.empty())
              lines.push_back(line);
          }
    }
  } // namespace

  std::shared_ptr<const DoFLayout>
  coarsen(const DoFLayout &fine, const unsigned int degree)
  {
    Assert(degree >= 1 && degree <= fine.basis->degree, dealii::ExcInternalError());
    std::vector<std::uint32_t> chosen;
    collectively(fine.communicator(), [&] { chosen = representatives(fine, degree); });
    std::vector<bool>         is_used(fine.n_local, false);
    DistributedVector<double> numbers(fine.partitioner);
    for (const std::uint32_t dof : chosen)
      for (unsigned int c = 0; c < fine.n_components && dof != dropped_node; ++c)
        {
          is_used[dof + c]               = true;
          numbers.local_element(dof + c) = 1;
        }
    numbers.compress(dealii::VectorOperation::add);

    const GlobalIndex n_owned =
      std::count_if(numbers.begin(), numbers.end(), [](const double uses) { return uses > 0; });
    GlobalIndex first = 0;
    const int   status =
      MPI_Scan(&n_owned, &first, 1, DEAL_II_DOF_INDEX_MPI_TYPE, MPI_SUM, fine.communicator());
    AssertThrowMPI(status);
    first -= n_owned;
    GlobalIndex next = first;
    for (std::uint32_t dof = 0; dof < fine.n_owned; ++dof)
      if ((is_used[dof] = numbers.local_element(dof) > 0))
        numbers.local_element(dof) = next++;
    numbers.update_ghost_values();
    const auto number_of = [&](const std::uint32_t dof) {
      return static_cast<GlobalIndex>(std::as_const(numbers).local_element(dof));
    };

    dealii::IndexSet owned(dealii::Utilities::MPI::sum(n_owned, fine.communicator()));
    owned.add_range(first, first + n_owned);
    std::vector<GlobalIndex> ghosts;
    for (std::uint32_t dof = fine.n_owned; dof < fine.n_local; ++dof)
      if (is_used[dof])
        ghosts.push_back(number_of(dof));

    const auto coarse    = std::make_shared<DoFLayout>();
    coarse->basis        = &LagrangeBasis::get(fine.basis->dim, degree, NodeFamily::recursive);
    coarse->n_components = fine.n_components;

    coarse->n_cells       = fine.n_cells;
    coarse->coupled_begin = fine.coupled_begin;
    coarse->coupled_end   = fine.coupled_end;
    coarse->set_partition(owned, std::move(ghosts), fine.communicator());

    // Where a node stays although some of its components are fixed, they are fixed here too.
    std::vector<double> is_fixed(fine.n_owned, 0.);
    fine.for_owned_constrained([&](const std::uint32_t dof) { is_fixed[dof] = 1; });
    for (const DoFLayout::Link &link : fine.links)
      if (fine.dof(link.slot) < fine.n_owned)
        is_fixed[fine.dof(link.slot)] = 0;
    Halo<double> halo(fine);
    halo.read(is_fixed.data(), Slots::plain);
    std::vector<ConstraintLine> lines;
    for (std::uint32_t dof = 0; dof < fine.n_local; ++dof)
      if (is_used[dof] && halo.at(is_fixed.data(), dof) > 0)
        lines.push_back({number_of(dof), {}, 0});
    add_ties_within_nodes(fine, is_used, number_of, lines);
    const std::vector<std::uint32_t> index_of =
      assign_slots(lines, std::vector<bool>(coarse->n_local, false), *coarse);
    collectively(fine.communicator(), [&] {
      coarse->set_indices([&](const std::size_t cell, std::uint32_t *indices) {
        const std::size_t n_nodes = coarse->basis->size();
        std::transform(&chosen[cell * n_nodes], &chosen[cell * n_nodes] + n_nodes, indices,
                       [&](const std::uint32_t dof) {
                         return dof == dropped_node ?
                                  coarse->zero_slot() :
                                  index_of[coarse->partitioner->global_to_local(number_of(dof))];
                       });
      });
    });
    return coarse;
  }
} // namespace DoGIP::internal

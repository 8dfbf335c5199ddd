#include "solvers/multigrid/stiff_patches.h"

#include <unordered_map>

#include "base/collective.h"
#include "solvers/analysis/parts.h"

namespace DoGIP::internal
{
  namespace
  {

    /** Numbers that belong to patches, by the patches' labels. */
    using PatchData = std::map<double, std::vector<GlobalIndex>>;

    /** Collective. Send each patch's numbers to its owner, who joins those of all ranks. */
    PatchData
    send_to_owners(PatchData                                  data,
                   const std::function<unsigned int(double)> &owner_of,
                   MPI_Comm                                   communicator)
    {
      if (dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
        return data;
      std::map<unsigned int, std::vector<double>> messages;
      for (const auto &[label, numbers] : data)
        {
          std::vector<double> &message = messages[owner_of(label)];
          message.insert(message.end(), {label, 1. * numbers.size()});
          message.insert(message.end(), numbers.begin(), numbers.end());
        }
      data.clear();
      for (const auto &[sender, message] :
           dealii::Utilities::MPI::some_to_some(communicator, messages))
        for (auto record = message.begin(); record != message.end();)
          {
            std::vector<GlobalIndex> &numbers = data[record[0]];
            const auto                end     = record + 2 + std::ptrdiff_t(record[1]);
            numbers.insert(numbers.end(), record + 2, end);
            record = end;
          }
      return data;
    }

    /**
     * The number of vertices of a connected graph, and the most that have one distance from a far
     * end of it. @p ends lists the two vertices of each edge in turn.
     */
    std::pair<double, double>
    size_and_width(const std::vector<GlobalIndex> &ends)
    {
      std::unordered_map<GlobalIndex, std::vector<GlobalIndex>> neighbours;
      for (std::size_t i = 0; i < ends.size(); ++i)
        neighbours[ends[i]].push_back(ends[i ^ 1]);
      GlobalIndex start = ends.front();
      std::size_t width = 0;
      for (unsigned int sweep = 0; sweep < 2; ++sweep)
        {
          std::unordered_map<GlobalIndex, bool> is_seen = {{start, true}};
          width                                         = 0;
          for (std::vector<GlobalIndex> front = {start}, next; !front.empty();
               front                          = std::exchange(next, {}))
            {
                                       start = front.back();
                                       width = std::max(width, front.size());
                                       for (const GlobalIndex vertex : front)
                for (const GlobalIndex neighbour : neighbours[vertex])
                  if (!std::exchange(is_seen[neighbour], true))
                    next.push_back(neighbour);
            }
        }
      return {neighbours.size(), width};
    }
  } // namespace

  StiffPatches::StiffPatches(const CellOperator<double> &cell_operator,
                             const double                least_anisotropy,
                             const double                max_bytes)
    : spare_bytes(max_bytes)
  {
    const DoFLayout &layout = cell_operator.layout();

    for (const GlobalIndex end : dealii::Utilities::MPI::all_gather(
           layout.communicator(),
           layout.n_owned > 0 ? layout.partitioner->local_range().second : GlobalIndex(0)))
      range_ends.emplace_back(end, range_ends.size());
    std::sort(range_ends.begin(), range_ends.end());

    std::vector<VertexPair> aligned, others;
    for_each_stiffness(cell_operator, [&](const unsigned int cell, const CellStiffness &own) {
      if (own.anisotropy() <= least_anisotropy)
        return;
      const auto add = [&](std::vector<VertexPair> &list, const unsigned int i,
                           const unsigned int j) {
        list.emplace_back(std::minmax({layout.vertex_dof(cell, i), layout.vertex_dof(cell, j)}));
      };
      const auto edges = own.stiff_edges();
      for (const auto &[i, j] : edges)
        add(aligned, i, j);
      for (unsigned int i = 1; i <= own.dim && edges.empty(); ++i)
        for (unsigned int j = 0; j < i; ++j)
          add(others, i, j);
    });
    findings.omits_aligned = !add_family(layout, std::move(aligned), thresholds::needed_cut);
    findings.omits_any =
      !add_family(layout, std::move(others), thresholds::optional_cut) || findings.omits_aligned;
    findings.has_patches = !vertex_labels.empty();
  }

  unsigned int
  StiffPatches::owner_of(const double label) const
  {
    return std::partition_point(range_ends.begin(), range_ends.end(),
                                [&](const auto &end) { return end.first <= labelled_dof(label); })
      ->second;
  }

  bool
  StiffPatches::add_family(const DoFLayout        &layout,
                           std::vector<VertexPair> edges,
                           const double            widest_cut)
  {
    namespace MPI = dealii::Utilities::MPI;
    if (MPI::max(edges.size(), layout.communicator()) == 0)
      return true;
    // Lines go on across periodic sides.
    UnionFind sets(layout.n_local);
    for (const DoFLayout::Link &link : layout.links)
      if (link.weight == 1)
        sets.unite(layout.dof(link.slot), link.master);
    make_unique_list(edges);

    // A patch is named after a vertex at random, which shares the patches out among the ranks.
    const Partitioner  &partitioner = *layout.partitioner;
    std::vector<double> labels(layout.n_local, no_label);
    for (const auto &[a, b] : edges)
      {
        sets.unite(a, b);
        const GlobalIndex dof = partitioner.local_to_global(a);
        labels[a]             = make_label(scrambled(dof) % 8192, dof);
      }
    spread_labels(layout, sets, labels);

    PatchData graphs;
    for (const auto &[a, b] : edges)
      for (const std::uint32_t vertex : {a, b})
        graphs[labels[a]].push_back(partitioner.local_to_global(vertex));
    graphs = send_to_owners(
      std::move(graphs), [&](const double label) { return owner_of(label); },
      layout.communicator());

    const unsigned int       dim = layout.basis->dim, degree = layout.basis->degree;
    std::vector<GlobalIndex> left_out;
    for (const auto &[label, ends] : graphs)
      {
        const auto [n_vertices, width] = size_and_width(ends);
        const double cut               = width * layout.n_components * std::pow(degree, dim - 1),
                     n_dofs = 2 * n_vertices * layout.n_components * std::pow(degree, dim);
        // The entries of the factor: those of the widest cuts, and a band for the rest.
        const double needed_bytes = 12 * (30 * cut * cut + n_dofs * std::min(2 * cut, 60.));
        if (cut <= widest_cut && needed_bytes <= spare_bytes)
          spare_bytes -= needed_bytes;
        else
          left_out.push_back(labelled_dof(label));
      }
    left_out = MPI::compute_set_union(left_out, layout.communicator());
    std::sort(left_out.begin(), left_out.end());
    if (left_out.size() == MPI::sum(graphs.size(), layout.communicator()))
      return false;

    std::vector<double> &family = vertex_labels.emplace_back();
    for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
      for (unsigned int v = 0; v <= dim; ++v)
        {
          const double label = labels[layout.vertex_dof(cell, v)];
          const bool   is_out =
            label == no_label ||
            std::binary_search(left_out.begin(), left_out.end(), labelled_dof(label));
          family.push_back(is_out ? no_label : label);
        }
    return left_out.empty();
  }

  std::vector<DoFList>
  StiffPatches::dof_lists(const DoFLayout &level) const
  {
    const unsigned int dim       = level.basis->dim;
    const auto         exponents = multi_indices(dim, level.basis->degree);
    const auto         tidy      = [](PatchData &patches) {
      for (auto &[label, dofs] : patches)
        make_unique_list(dofs);
    };
    std::vector<DoFList> lists;
    for (const std::vector<double> &family : vertex_labels)
      {
        PatchData patches;
        for (unsigned int cell = 0; cell < level.n_cells; ++cell)
          for (unsigned int v = 0; v <= dim; ++v)
            if (const double label = family[cell * (dim + 1) + v]; label != no_label)
              {
                DoFList &dofs = patches[label];
                level.for_each_dof(cell, [&](const CellDoF &own) {
                  if (exponents[own.node][v] > 0)
                    dofs.push_back(level.partitioner->local_to_global(own.dof));
                });
              }
        tidy(patches);
        patches = send_to_owners(
          std::move(patches), [&](const double label) { return owner_of(label); },
          level.communicator());
        tidy(patches);
        for (const auto &[label, dofs] : patches)
          if (!dofs.empty())
            lists.push_back(dofs);
      }
    return lists;
  }
} // namespace DoGIP::internal

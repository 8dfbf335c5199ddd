#include "operators/distributed_rows.h"

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** By rank. An entry of a matrix travels as row, column and value. A double holds any index. */
    using Messages = std::map<unsigned int, std::vector<double>>;

    /** Collective. Send entries, and sort those that arrive by their rows. */
    ImportedRows::Entries
    exchange_entries(MPI_Comm communicator, const Messages &outgoing)
    {
      ImportedRows::Entries rows;
      for (const auto &[rank, numbers] :
           dealii::Utilities::MPI::some_to_some(communicator, outgoing))
        for (std::size_t i = 0; i < numbers.size(); i += 3)
          rows[GlobalIndex(numbers[i])].emplace_back(GlobalIndex(numbers[i + 1]), numbers[i + 2]);
      return rows;
    }
  } // namespace

  OwnedRows
  sum_over_ranks(const DoFLayout &layout, const SparseRows &rows)
  {
    const Partitioner       &partitioner = *layout.partitioner;
    std::vector<GlobalIndex> global(layout.n_local);
    for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
      global[dof] = partitioner.local_to_global(dof);

    Messages      outgoing;
    std::uint32_t ghost = layout.n_owned;
    for (const auto &[owner, n_ghosts] : partitioner.ghost_targets())
      for (const std::uint32_t end = ghost + n_ghosts; ghost < end; ++ghost)
        for (std::size_t i = rows.starts[ghost]; i < rows.starts[ghost + 1]; ++i)
          {
            std::vector<double> &message = outgoing[owner];
            message.insert(message.end(), {double(global[ghost]), double(global[rows.columns[i]]),
                                           rows.values[i]});
          }
    ImportedRows::Entries additions = exchange_entries(layout.communicator(), outgoing);
    layout.for_owned_constrained(
      [&](const std::uint32_t dof) { additions[global[dof]].emplace_back(global[dof], 1.); });

    OwnedRows result;
    collectively(layout.communicator(), [&] {
      // An empty row gets a zero on its diagonal.
      std::size_t bound = 0;
      for (std::uint32_t row = 0; row < layout.n_owned; ++row)
        bound += std::max<std::size_t>(1, rows.length(row));
      for (const auto &[row, entries] : additions)
        bound += entries.size();
      if (bound >= std::numeric_limits<int>::max())
        fail("The matrix has more than 2^31 entries on one rank, which Trilinos cannot hold. Use "
             "more ranks.");
      result.columns.reserve(bound);
      result.values.reserve(bound);

      ImportedRows::Entries::mapped_type entries;
      auto                               addition = additions.begin();
      for (std::uint32_t row = 0; row < layout.n_owned; ++row)
        {
          entries.clear();
          for (std::size_t i = rows.starts[row]; i < rows.starts[row + 1]; ++i)
            entries.emplace_back(global[rows.columns[i]], rows.values[i]);
          if (addition != additions.end() && addition->first == global[row])
            {
              entries.insert(entries.end(), addition->second.begin(), addition->second.end());
              ++addition;
            }
          if (entries.empty())
            entries.emplace_back(global[row], 0.);
          if (!std::is_sorted(entries.begin(), entries.end()))
            std::sort(entries.begin(), entries.end());
          for (std::size_t i = 0; i < entries.size(); ++i)
            if (i > 0 && entries[i].first == entries[i - 1].first)
              result.values.back() += entries[i].second;
            else
              result.add(entries[i].first, entries[i].second);
          result.end_row();
        }
    });
    return result;
  }

  void
  fill_matrix(const OwnedRows                        &rows,
              const dealii::IndexSet                 &owned_rows,
              const dealii::IndexSet                 &owned_columns,
              MPI_Comm                                communicator,
              dealii::TrilinosWrappers::SparseMatrix &matrix)
  {
    {
      dealii::DynamicSparsityPattern pattern(owned_rows.size(), owned_columns.size(), owned_rows);
      for (std::size_t row = 0; row < rows.size(); ++row)
        pattern.add_entries(owned_rows.nth_index_in_set(row),
                            rows.columns.data() + rows.starts[row],
                            rows.columns.data() + rows.starts[row + 1], true);
      matrix.reinit(owned_rows, owned_columns, pattern, communicator);
    }
    for (std::size_t row = 0; row < rows.size(); ++row)
      if (rows.length(row) > 0)
        matrix.set(owned_rows.nth_index_in_set(row), rows.length(row),
                   &rows.columns[rows.starts[row]], &rows.values[rows.starts[row]]);
    matrix.compress(dealii::VectorOperation::insert);
  }

  ImportedRows::ImportedRows(const DoFLayout                &layout,
                             const OwnedRows                &owned,
                             const std::vector<GlobalIndex> &dofs)
    : owned(owned)
    , first_owned(layout.partitioner->local_range().first)
  {
    const dealii::IndexSet &range = layout.partitioner->locally_owned_range();
    dealii::IndexSet        wanted(range.size());
    wanted.add_indices(dofs.begin(), dofs.end());
    wanted.subtract_set(range);
    const std::vector<unsigned int> owners =
      dealii::Utilities::MPI::compute_index_owner(range, wanted, layout.communicator());

    Messages requests, answers;
    auto     owner = owners.begin();
    for (const GlobalIndex row : wanted)
      requests[*owner++].push_back(row);
    for (const auto &request :
         dealii::Utilities::MPI::some_to_some(layout.communicator(), requests))
      for (const double row : request.second)
        {
          std::vector<double> &message = answers[request.first];
          for_each_entry(GlobalIndex(row), [&](const GlobalIndex column, const double value) {
            message.insert(message.end(), {row, double(column), value});
          });
        }
    others = exchange_entries(layout.communicator(), answers);
  }

  void
  ImportedRows::for_each_entry(const GlobalIndex                               row,
                               const std::function<void(GlobalIndex, double)> &visit) const
  {
    if (row >= first_owned && row - first_owned < owned.size())
      for (std::size_t i = owned.starts[row - first_owned]; i < owned.starts[row - first_owned + 1];
           ++i)
        visit(owned.columns[i], owned.values[i]);
    else if (const auto found = others.find(row); found != others.end())
      for (const auto &[column, value] : found->second)
        visit(column, value);
  }
} // namespace DoGIP::internal

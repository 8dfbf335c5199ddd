#include "dofs/cell_schedule.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "kernels/batch.h"

namespace DoGIP::internal
{
  namespace
  {
    /** How many cells ahead a cell looks for a partner. This bounds the cost of the search. */
    constexpr std::size_t search_length = 48;

    /**
     * If two cells share a face, the orders of their vertices that make them a pair: first the
     * vertex off that face, then the shared ones in the same order for both.
     */
    std::optional<std::array<VertexOrder, 2>>
    align(const unsigned int dim, const CellTraits &first, const CellTraits &second)
    {
      std::array<VertexOrder, 2> orders   = {unchanged_order, unchanged_order};
      unsigned int               n_shared = 0;
      // Start from the sum of all vertex numbers. Subtracting the shared ones leaves the other.
      orders[0][0] = orders[1][0] = dim * (dim + 1) / 2;
      for (unsigned int v = 0; v <= dim && v <= n_shared + 1; ++v)
        for (unsigned int w = 0; w <= dim && n_shared < dim; ++w)
          if (first.vertices[v] == second.vertices[w])
            {
              ++n_shared;
              orders[0][0] -= orders[0][n_shared] = v;
              orders[1][0] -= orders[1][n_shared] = w;
            }
      return n_shared == dim ? std::optional(orders) : std::nullopt;
    }

    /** Collects pairs and single cells, and emits a batch whenever it has enough of one sort. */
    class BatchQueues
    {
    public:
      using Entry = CellSchedule::Entry;

      explicit BatchQueues(std::vector<Entry> &output)
        : output(output)
      {}

      void
      add_single(const unsigned int cell)
      {
        singles.push_back({cell, unchanged_order});
        if (singles.size() == batch_size)
          emit(singles);
      }

      /** Queue two neighbours. They end up half a batch apart. */
      void
      add_pair(const Entry &first, const Entry &second)
      {
        halves[0].push_back(first);
        halves[1].push_back(second);
        if (2 * halves[0].size() == batch_size)
          for (std::vector<Entry> &half : halves)
            emit(half);
      }

      /** Turn the pairs that do not yet fill a batch into single cells. */
      void
      dissolve_waiting_pairs()
      {
        for (std::vector<Entry> &half : halves)
          {
            for (const Entry &entry : half)
              add_single(entry.cell);
            half.clear();
          }
      }

      /** Emit all that waits, even if the last batch is not full. */
      void
      flush()
      {
        dissolve_waiting_pairs();
        emit(singles);
      }

    private:
      void
      emit(std::vector<Entry> &queue)
      {
        output.insert(output.end(), queue.begin(), queue.end());
        queue.clear();
      }

      std::vector<Entry>               &output;
      std::vector<Entry>                singles;
      std::array<std::vector<Entry>, 2> halves;
    };

    /** Append some cells to the schedule. Each takes the next free neighbour as its partner. */
    void
    append_in_pairs(const unsigned int                dim,
                    const std::vector<CellTraits>    &cells,
                    const unsigned int *const         chosen,
                    const std::size_t                 n_chosen,
                    std::vector<CellSchedule::Entry> &entries)
    {
      BatchQueues               queues(entries);
      std::vector<std::uint8_t> is_paired(n_chosen, 0);
      for (std::size_t i = 0; i < n_chosen; ++i)
        {
          const CellTraits &cell = cells[chosen[i]];
          if (cell.is_curved)
            queues.dissolve_waiting_pairs();
          const std::size_t end = cell.is_curved ? i : std::min(i + search_length, n_chosen);
          for (std::size_t j = i + 1; j < end && !is_paired[i]; ++j)
            if (!is_paired[j] && !cells[chosen[j]].is_curved)
              if (const auto orders = align(dim, cell, cells[chosen[j]]))
                {
                  queues.add_pair({chosen[i], (*orders)[0]}, {chosen[j], (*orders)[1]});
                  is_paired[i] = is_paired[j] = 1;
                }
          if (!is_paired[i])
            queues.add_single(chosen[i]);
        }
      queues.flush();
    }
  } // namespace

  CellSchedule
  schedule_cells(const unsigned int dim, const std::vector<CellTraits> &cells)
  {
    std::vector<unsigned int> order(cells.size());
    std::iota(order.begin(), order.end(), 0U);
    std::stable_partition(order.begin(), order.end(),
                          [&](const unsigned int cell) { return !cells[cell].is_curved; });
    const std::size_t n_interior =
      std::stable_partition(order.begin(), order.end(),
                            [&](const unsigned int cell) { return !cells[cell].is_coupled; }) -
      order.begin();

    // Move the coupled cells from the end to the middle, where they start a new batch.
    CellSchedule schedule;
    schedule.coupled_begin = n_interior / 2 / batch_size;
    schedule.coupled_end =
      schedule.coupled_begin + (cells.size() - n_interior + batch_size - 1) / batch_size;
    std::rotate(order.begin() + std::size_t(schedule.coupled_begin) * batch_size,
                order.begin() + n_interior, order.end());

    // Pair within each of the three ranges, so that no cell leaves its range.
    schedule.entries.reserve(cells.size());
    for (const std::size_t end : {std::size_t(schedule.coupled_begin) * batch_size,
                                  std::size_t(schedule.coupled_end) * batch_size, cells.size()})
      append_in_pairs(dim, cells, order.data() + schedule.entries.size(),
                      std::min(end, cells.size()) - schedule.entries.size(), schedule.entries);
    return schedule;
  }
} // namespace DoGIP::internal

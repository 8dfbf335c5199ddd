#include "dofs/cell_schedule.h"

#include <gtest/gtest.h>

#include "dofs/read_dof_handler.h"
#include "kernels/batch.h"
#include "support/meshes.h"

namespace DoGIP::tests
{
  namespace
  {
    /** The cells of a shuffled cube, of which some are called coupled or curved at random. */
    std::vector<internal::CellTraits>
    random_traits(const unsigned int seed)
    {
      Triangulation<3> triangulation;
      create_shuffled_box(triangulation, 3, seed);
      std::mt19937                      engine(seed);
      std::vector<internal::CellTraits> cells;
      for (const auto &cell : triangulation.active_cell_iterators())
        {
          internal::CellTraits &traits = cells.emplace_back();
          for (const unsigned int v : cell->vertex_indices())
            traits.vertices[v] = cell->vertex_index(v);
          traits.is_coupled = engine() % 10 < seed % 11;
          traits.is_curved  = engine() % 10 < seed % 3;
        }
      return cells;
    }
  } // namespace

  TEST(operators_schedule, TakesEachCellOnceAndTheCoupledOnesInTheirRange)
  {
    for (unsigned int seed = 0; seed < 12; ++seed)
      {
        const auto                   cells    = random_traits(seed);
        const internal::CellSchedule schedule = internal::schedule_cells(3, cells);
        std::vector<unsigned int>    visits(cells.size());
        for (unsigned int i = 0; i < schedule.entries.size(); ++i)
          {
            const auto [cell, order] = schedule.entries[i];
            const unsigned int batch = i / internal::batch_size;
            ++visits.at(cell);
            EXPECT_TRUE(
              std::is_permutation(order.begin(), order.end(), internal::unchanged_order.begin()));
            EXPECT_TRUE(!cells[cell].is_curved || order == internal::unchanged_order);
            EXPECT_TRUE(!cells[cell].is_coupled ||
                        (batch >= schedule.coupled_begin && batch < schedule.coupled_end));
          }
        EXPECT_EQ(visits, std::vector<unsigned int>(cells.size(), 1)) << "seed " << seed;
      }
  }

  TEST(operators_schedule, PairsSpareIndices)
  {
    const Space<3> space(distributed_box<3>(8), 4);
    const auto discretization = internal::read_dof_handler(*space.mapping, space.dof_handler, {});
    const internal::DoFLayout &layout = *discretization->layout;
    // A single cell takes 35 indices, and one of a pair 28. Most cells must have found a partner.
    EXPECT_LT(2 * layout.indices.size(), (35U + 28U) * layout.n_cells);
  }
} // namespace DoGIP::tests

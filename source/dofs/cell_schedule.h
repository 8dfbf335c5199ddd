#ifndef dogip_internal_dofs_cell_schedule_h
#define dogip_internal_dofs_cell_schedule_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** What decides the place of a cell in the cell loop. */
  struct CellTraits
  {
    /** Numbers that identify the vertices. Those of one cell differ. */
    std::array<std::uint32_t, 4> vertices{};
    /** Whether the cell is coupled: it has to wait for ghost values or for constraints. */
    bool is_coupled = false;
    bool is_curved  = false;
  };

  /** The order in which the operator takes the cells, and the vertices of each. */
  struct CellSchedule
  {
    /** A cell, by its index in the input of schedule_cells(), and the order of its vertices. */
    struct Entry
    {
      unsigned int cell;
      VertexOrder  vertex_order;
    };

    std::vector<Entry> entries;
    /** The half-open range of batches that holds the coupled cells. */
    unsigned int coupled_begin = 0, coupled_end = 0;
  };

  /**
   * Arrange cells, which come in a local order, into batches.
   *
   * - The coupled cells go in the middle: ghost values are imported during the work on the cells
   *   before them, and exported during the work on those after them.
   * - Curved cells stay together, so that few straight ones share their batches.
   * - Most batches consist of pairs: the cells in the lanes l and l + batch_size / 2 share the face
   *   opposite their vertex 0, and agree on the order of its vertices. See BatchIndices.
   */
  CellSchedule
  schedule_cells(unsigned int dim, const std::vector<CellTraits> &cells);
} // namespace DoGIP::internal

#endif

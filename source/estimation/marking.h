#ifndef dogip_internal_estimation_marking_h
#define dogip_internal_estimation_marking_h

#include "estimation/cell_errors.h"

namespace DoGIP::internal
{
  /**
   * Raise the @p n_bisections of the cells so that a sum of errors falls to about the share @p
   * reduction of itself, or by most of what halving each cell's size could gain. The bisections
   * that gain most per new cell come first.
   *
   * @param shares Each cell's part of the sum, and the order with which that falls.
   */
  void
  mark_cells(unsigned int                  dim,
             const std::vector<CellError> &shares,
             double                        reduction,
             std::vector<unsigned int>    &n_bisections);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_results_piecewise_fields_h
#define dogip_internal_results_piecewise_fields_h

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace DoGIP::internal
{
  /**
   * Fields at the equispaced nodes of a rank's cells that may jump from cell to cell. A node has a
   * point for each side of a jump, and the points of a node are numbered alike on all ranks.
   */
  struct PiecewiseData
  {
    /** What a cell without values has in place of its points. */
    static constexpr std::uint32_t no_point = ~std::uint32_t(0);

    /** The most points that a node has, on any rank. */
    unsigned int n_sides = 1;

    /** The points of each cell, by active_cell_index() and then in the order of multi_indices(). */
    std::vector<std::uint32_t> points_of_cells;

    /** For each point its number among those of its node. */
    std::vector<unsigned int> sides;

    /** The values of one field: all components at one point, then all at the next. */
    struct Values
    {
      unsigned int n_components = 1;
      /** The names of the components, unless they are those of a vector or a tensor. */
      std::vector<std::string> names   = {};
      std::vector<double>      entries = {};
    };
    std::map<std::string, Values> fields;
  };
} // namespace DoGIP::internal

#endif

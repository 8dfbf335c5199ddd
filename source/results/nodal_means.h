#ifndef dogip_internal_results_nodal_means_h
#define dogip_internal_results_nodal_means_h

#include "results/cell_solution.h"
#include "results/piecewise_fields.h"

namespace DoGIP::internal
{
  /**
   * Quantities such as the stress at the nodes, as means over the cells that have them. A node in a
   * hole takes those of the surface near it. A cell that holds only a sliver of material, too
   * little to determine the gradient, gives nothing, and its nodes take those of their neighbours.
   */
  class NodalMeans
  {
  public:
    /** Room for a stress, a strain and a temperature. */
    using Values = std::array<double, 13>;

    /** Gives the quantities at a point of a function's present cell. */
    using Sampler = std::function<Values(const CellSolution &, const Barycentric &)>;

    /** A node, or where the stiffness jumps at a node, one side of that jump. */
    struct Point
    {
      /** The first DoF of the node. */
      std::uint32_t dof;
      /** The size of the stiffness on this side, and the side's number at the node, which all ranks
       * agree on. */
      double       stiffness;
      unsigned int side = 0;
      /**
       * The quantities. They are known only if n_cells, the number of cells that they
       * stem from, is not zero.
       */
      Values values  = {};
      double n_cells = 0;
    };

    static constexpr std::uint32_t no_point = PiecewiseData::no_point;

    /**
     * Compute the first @p n_values that a sampler gives for a @p solution. Collective.
     *
     * @param nodes Where to evaluate. Each stands in for the element's node with its number.
     * @param keeps_jumps Whether cells whose stiffnesses differ at a node get a point each.
     */
    NodalMeans(const OperatorState<double>     &state,
               const DistributedVector<double> &solution,
               const std::vector<Barycentric>  &nodes,
               bool                             keeps_jumps,
               const Sampler                   &sample,
               unsigned int                     n_values);

    std::vector<Point> points;
    /**
     * For each cell of the layout, the indices in `points` of its nodes. A cell without material
     * has no_point.
     */
    std::vector<std::uint32_t> points_of_cells;
    /** The most points that a node has, on any rank. */
    unsigned int n_sides = 0;

  private:
    /** Number the sides of each node, the stiffest first. */
    void
    number_sides();

    /** Give each point that is not yet known the mean of these sums over all ranks. */
    void
    take_means(const std::vector<Point> &sums);

    /** For the points that are not yet known, sums of the known points of their cells. */
    std::vector<Point>
    sums_of_neighbours() const;

    const DoFLayout   &layout;
    const unsigned int n_values;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_solvers_factors_dissection_h
#define dogip_internal_solvers_factors_dissection_h

#include "dofs/dof_layout.h"
#include "solvers/policy/factor_costs.h"

namespace DoGIP::internal
{
  /**
   * An order in which to eliminate DoFs with little fill, for any degree on one set of cells.
   *
   * METIS dissects the graph of the vertices, which is far smaller than that of the DoFs. No cell
   * has vertices on both sides of a cut, so the nodes among the vertices of a cut separate the DoFs
   * of any degree. Each node therefore goes with the first of the vertices that it lies between.
   */
  class Dissection
  {
  public:
    /** Collective. Gather the graph of the vertices on all ranks. */
    explicit Dissection(const DoFLayout &layout);

    /** Collective. Order the vertices, unless that is done, and count their factor. */
    const VertexFactor &
    dissect();

    /** Collective. The step in which each global DoF of a level is eliminated, after dissect(). */
    std::vector<int>
    steps_of(const DoFLayout &level) const;

    MeshCounts counts;

  private:
    MPI_Comm communicator;
    /** The vertices of each of this rank's cells, by their numbers in the graph. */
    std::vector<std::uint32_t> cell_vertices;
    /** The ends of each edge, the lower one first, sorted. */
    std::vector<std::array<std::uint32_t, 2>> edges;
    /** The step in which each vertex is eliminated. */
    std::vector<int> vertex_steps;
    VertexFactor     factor;
  };
} // namespace DoGIP::internal

#endif

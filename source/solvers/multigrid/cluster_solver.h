#ifndef dogip_internal_solvers_multigrid_cluster_solver_h
#define dogip_internal_solvers_multigrid_cluster_solver_h

#include "base/linear_map.h"
#include "solvers/multigrid/stiff_patches.h"

namespace DoGIP::internal
{
  /**
   * Exact solves on overlapping clusters of cells and on StiffPatches, summed.
   *
   * Where a large jump crosses a cell, there are functions that are nearly constant on the stiff
   * part and arbitrary on the rest. Their energy is tiny against their diagonal entries, so point
   * smoothers leave them, and they are too local for a lower degree. Clusters have a bounded size,
   * which keeps the cost proportional to the number of cells.
   */
  class ClusterSolver
  {
  public:
    /**
     * Collective. @p cells are this rank's cells that need clusters, and @p patches further sets of
     * DoFs to solve on. Their diagonals are raised by @p margin times the rounding error.
     */
    ClusterSolver(const CellOperator<double>      &cell_operator,
                  const std::vector<unsigned int> &cells,
                  const std::vector<DoFList>      &patches,
                  double                           margin);

    /** Collective. Overwrite the entries of @p dst that lie in clusters, and leave the others. */
    void
    apply(double *dst, const double *src) const;

  private:
    struct Cluster
    {
      std::vector<std::uint32_t> dofs;
      LinearMap                  inverse;
    };

    std::vector<Cluster> clusters;
    /** The owned DoFs that lie in any rank's clusters. */
    std::vector<std::uint32_t> covered;
    /**
     * A layout without cells, whose ghosts are the DoFs of this rank's clusters, whichever ranks
     * own them.
     */
    DoFLayout                     reach;
    std::unique_ptr<Halo<double>> src_halo, dst_halo;
  };
} // namespace DoGIP::internal

#endif

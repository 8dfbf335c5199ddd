#ifndef dogip_internal_solvers_multigrid_stiff_patches_h
#define dogip_internal_solvers_multigrid_stiff_patches_h

#include "base/unique_list.h"
#include "solvers/analysis/cell_stiffness.h"
#include "solvers/policy/plan.h"

namespace DoGIP::internal
{
  /** Global DoFs in ascending order. */
  using DoFList = std::vector<GlobalIndex>;

  /**
   * The patches on which a smoother must solve exactly where cells are anisotropic.
   *
   * A function that is smooth along the stiff directions has little energy, however rough it is
   * across them, so neither a point smoother nor a lower degree removes it. A patch is a connected
   * set of vertices with all DoFs around them. Where edges span the stiff directions, it is a whole
   * line or plane of such edges, on whichever ranks. Elsewhere it is the whole anisotropic region.
   * A patch that would take too long or too much memory to factorise is left out.
   */
  class StiffPatches
  {
  public:
    /** No patches. */
    StiffPatches() = default;

    /** Collective. Find the patches among the cells of an operator whose anisotropy is above a
     * bound. Their factors may take @p max_bytes on each rank. */
    StiffPatches(const CellOperator<double> &cell_operator,
                 double                      least_anisotropy,
                 double                      max_bytes);

    /** Collective. The patches that this rank solves on, in a space of any degree on these cells.
     */
    std::vector<DoFList>
    dof_lists(const DoFLayout &level) const;

    PatchFindings findings;

  private:
    using VertexPair = std::pair<std::uint32_t, std::uint32_t>;

    /** Collective. Add the patches that these edges connect. Returns whether all were taken. */
    bool
    add_family(const DoFLayout &layout, std::vector<VertexPair> edges, double widest_cut);

    /** The rank that solves on a patch. */
    unsigned int
    owner_of(double label) const;

    /** For each family of patches, cell and vertex: the patch, or no_label. */
    std::vector<std::vector<double>> vertex_labels;
    /** For each rank the end of its range of DoFs, with the rank, sorted. */
    std::vector<std::pair<GlobalIndex, unsigned int>> range_ends;
    /** The memory that this rank can still spend on factors. */
    double spare_bytes = 0;
  };
} // namespace DoGIP::internal

#endif

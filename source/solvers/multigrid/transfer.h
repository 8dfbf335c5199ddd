#ifndef dogip_internal_solvers_multigrid_transfer_h
#define dogip_internal_solvers_multigrid_transfer_h

#include "dofs/halo.h"

namespace DoGIP::internal
{
  /**
   * The interpolation from a lower degree and its transpose. It works on a batch of cells at a
   * time, and each owned fine DoF belongs to the first cell that has it.
   */
  template <typename Number>
  class Transfer
  {
  public:
    Transfer(const DoFLayout &fine, const DoFLayout &coarse);

    /** Collective. fine -= P coarse, on the unconstrained DoFs. The V-cycle has negated its
     * residual. */
    void
    prolongate_and_subtract(Number *fine, const Number *coarse) const;

    /** Collective. coarse = Pᵀ fine. */
    void
    restrict_to(Number *coarse, const Number *fine) const;

  private:
    /** An entry of the interpolation on a cell. A fine node depends only on the coarse nodes in the
     * closure of its entity. */
    struct Entry
    {
      std::uint32_t fine_node, coarse_node;
      Number        factor;
    };

    /** Call visit(index, place) for each coarse node of each cell of a batch, with its index in the
     * layout and its place in the batch's rows. */
    template <typename Visitor>
    void
    for_each_coarse_node(unsigned int batch, const Visitor &visit) const;

    const DoFLayout   &coarse_layout;
    const unsigned int n_fine_nodes;
    std::vector<Entry> entries;
    /** For each batch and component, the range of the fine DoFs that belong to it in the next two
     * lists. */
    std::vector<std::uint32_t> starts = {0};
    /** These DoFs, and their places in the rows of their batch. */
    LargeArray<std::uint32_t> fine_dofs;
    LargeArray<std::uint16_t> fine_places;
    mutable Halo<Number>      halo;
    /** The owned entries and the halo in one array, which spares the inner loops a branch. */
    mutable std::vector<Number> coarse_values;
  };
} // namespace DoGIP::internal

#endif

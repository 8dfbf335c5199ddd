#ifndef dogip_internal_solvers_multigrid_transfer_h
#define dogip_internal_solvers_multigrid_transfer_h

#include "dofs/halo.h"

namespace DoGIP::internal
{
  /**
   * The interpolation from a lower degree and its transpose. Each owned fine DoF is computed once,
   * from the coarse nodes on the closure of its entity.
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
    /** The fine DoFs on entities of one dimension, which all depend on equally many coarse nodes.
     */
    struct Group
    {
      unsigned int width = 0;
      /**
       * For each fine DoF of the group: its index, the start of its factors, and its coarse
       * indices.
       */
      std::vector<std::uint32_t> records;
    };

    const DoFLayout     &coarse_layout;
    std::array<Group, 4> groups;
    std::vector<Number>  factors;
    mutable Halo<Number> halo;
    /** The owned entries and the halo in one array, which spares the inner loops a branch. */
    mutable std::vector<Number> coarse_values;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_kernels_cell_kernels_h
#define dogip_internal_kernels_cell_kernels_h

#include "kernels/reference_tables.h"

namespace DoGIP::internal
{
  /** The most DoFs that a cell can have in one component. */
  constexpr unsigned int max_dofs_per_cell = n_monomials(3, max_degree(3));

  /** A view of the batches of an operator. */
  template <typename Number>
  struct Batches
  {
    const ReferenceTables<Number> *tables;
    const BatchWeights            *weight_places;
    const Number                  *weights;

    const BatchIndices *index_places;
    /**
     * An index below n_owned means an entry of the vector itself, any other the entry index -
     * n_owned of its halo.
     */
    const std::uint32_t *indices;
    std::uint32_t        n_owned;
    /** An index names the first component of a node. A cell's matrix takes 1 or all of them
     * together. */
    unsigned int n_components, n_coupled;

    /**
     * For each batch a range of this list, which names the blocks of owned entries that are about
     * to be used: 2b for the first use of the block b, and 2b + 1 for one after a long pause. They
     * are fetched then, and cleared before the first use if the product overwrites.
     */
    const std::uint32_t *fresh_starts, *fresh_blocks;
    /** The operand of each summand. A product applies the first n_summands of them. */
    const Operand *operands;
    unsigned int   n_summands;
  };

  /** The locally owned entries of a vector, and the others that this rank's cells refer to. */
  template <typename Number>
  struct SplitVector
  {
    /** A view of this vector, shifted so that the index of a node finds its @p component. */
    SplitVector
    shifted(const unsigned int component) const
    {
      return {owned + component, halo + component};
    }

    Number *owned, *halo;
  };

  /**
   * Add to @p dst the products of the batches from @p begin to @p end with @p src. With @p
   * overwrite, a run through all batches in order takes the owned entries of @p dst for zero.
   */
  template <typename Number>
  void
  apply_batches(const Batches<Number>           &batches,
                unsigned int                     begin,
                unsigned int                     end,
                const SplitVector<Number>       &dst,
                const SplitVector<const Number> &src,
                bool                             overwrite);

  /** out = B̂ᵀ A_T B̂ in on one batch. Both have a row per node, for one coupled component after the
   * other, and are aligned to 64 bytes. */
  template <typename Number>
  void
  apply_cell_matrices(const Batches<Number> &batches,
                      unsigned int           batch,
                      Number                *out,
                      const Number          *in);
} // namespace DoGIP::internal

#endif

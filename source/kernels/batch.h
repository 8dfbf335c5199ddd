#ifndef dogip_internal_kernels_batch_h
#define dogip_internal_kernels_batch_h

#include <algorithm>
#include <cstdint>

#include "kernels/operands.h"

namespace DoGIP::internal
{
  /**
   * The number of cells in a batch. All data of a batch are rows of this length, with one entry per
   * cell. It is a multiple of every SIMD width, so that all instruction sets and both number types
   * share one layout.
   */
  constexpr unsigned int batch_size = 16;

  /** The number of vector entries that are fetched and cleared together. */
  constexpr unsigned int vector_block_size = 32;

  /**
   * Where a batch has its indices. The nodes from n_unshared on have the same DoFs in both halves
   * of the batch, and take half a row each. Their number is even, so that batches start on whole
   * rows. On pairs of cells they are the nodes of the common face, or all but one of them, which
   * spares up to a third of the accesses to the vectors.
   */
  struct BatchIndices
  {
    static constexpr unsigned int half_row = batch_size / 2;

    /** Where the indices of a node start. For the number of nodes, that is the end of a row. */
    constexpr unsigned int
    offset(const unsigned int node) const
    {
      return (node + std::min<unsigned int>(node, n_unshared)) * half_row;
    }

    constexpr std::size_t
    place(const unsigned int node, const unsigned int lane) const
    {
      return std::size_t(first_row) * batch_size + offset(node) +
             (node < n_unshared ? lane : lane % half_row);
    }

    std::uint32_t first_row  = 0;
    std::uint8_t  n_unshared = 0;
    /** Whether any index lies in the halo. */
    bool uses_halo = false;
  };

  /** Where a batch has its weights: the rows of one summand after the other. */
  struct BatchWeights
  {
    std::uint32_t          first_row = 0;
    PerSummand<WeightKind> kinds     = {};
  };
} // namespace DoGIP::internal

#endif

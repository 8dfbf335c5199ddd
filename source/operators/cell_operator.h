#ifndef dogip_internal_operators_cell_operator_h
#define dogip_internal_operators_cell_operator_h

#include <functional>

#include "dofs/halo.h"
#include "kernels/cell_kernels.h"
#include "operators/weights.h"

namespace DoGIP::internal
{
  /** The rounding error of a cell's matrix, relative to its largest entry. */
  inline double
  rounding_of_cell_matrices(const unsigned int degree)
  {
    return std::numeric_limits<double>::epsilon() * (2U << degree);
  }

  /**
   * The distributed product with B̂ᵀA_TB̂ on all cells. It serves the public Operator and the levels
   * of the multigrid. Vectors are arrays of the owned entries. Rows and columns of constrained DoFs
   * are those of the identity matrix.
   */
  template <typename Number>
  class CellOperator
  {
  public:
    CellOperator(std::shared_ptr<const DoFLayout> layout, Weights<Number> weights);

    const DoFLayout &
    layout() const
    {
      return *dofs;
    }

    /** dst = A src, or without @p overwrite dst += A src. The constrained rows can have another
     * diagonal than 1. */
    void
    apply(Number       *dst,
          const Number *src,
          bool          overwrite            = true,
          Number        constrained_diagonal = 1) const;

    /**
     * dst = A src, with the constrained entries of @p src read as they are. @p dst_slots says
     * whether the rows of constrained DoFs are added to their masters or kept. Only the first
     * @p n_summands summands are applied.
     */
    void
    apply_plain(Number       *dst,
                const Number *src,
                Slots         dst_slots,
                unsigned int  n_summands = max_summands) const;

    /** a_T(u, v) on each cell, with the constrained entries taken as they are. */
    std::vector<double>
    cell_products(const Number *u, const Number *v) const;

    void
    compute_diagonal(Number *diagonal) const;

    /** The number of rows of a cell's matrix. Components that no summand couples share one matrix.
     */
    std::size_t
    n_cell_rows() const
    {
      return std::size_t(n_coupled) * dofs->basis->size();
    }

    /** The row of a cell's matrix that belongs to one component of a node. */
    std::size_t
    cell_row(const unsigned int node, const unsigned int component) const
    {
      return std::size_t(component % n_coupled) * dofs->basis->size() + node;
    }

    /** Whether a cell's matrix has entries between two components. */
    bool
    couples(const unsigned int c, const unsigned int d) const
    {
      return n_coupled > 1 || c == d;
    }

    /**
     * Compute the matrices of the cells of a batch. The entry (i, j) of the cell in a SIMD lane is
     * at (j n_cell_rows() + i) batch_size + lane.
     */
    void
    compute_cell_matrices(unsigned int batch, LargeArray<Number> &matrices) const;

    /**
     * Compute only the diagonals of the cell matrices of a batch. The entry i of the cell in a SIMD
     * lane is at i batch_size + lane.
     */
    void
    compute_cell_diagonals(unsigned int batch, LargeArray<Number> &diagonals) const;

    /** The number of bytes that apply() reads, not counting the vectors. */
    std::size_t
    memory_consumption() const;

    /** Neither changes. They are not const, so that moving an operator does not copy them. */
    std::shared_ptr<const DoFLayout> dofs;
    Weights<Number>                  weights;

  private:
    Batches<Number>
    batches() const;

    const ReferenceTables<Number> tables;
    /** The summands after the last one that any batch has are left out. */
    unsigned int         n_used_summands = 0;
    unsigned int         n_coupled       = 1;
    mutable Halo<Number> src_halo, dst_halo;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_kernels_reference_tables_h
#define dogip_internal_kernels_reference_tables_h

#include "kernels/batch.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /** A matrix for the nodal kernel: blocks of rows, each stored by columns and padded with zeros.
   */
  template <typename Number>
  struct BlockedMatrix
  {
    static constexpr unsigned int block = 8;

    BlockedMatrix() = default;

    explicit BlockedMatrix(const Matrix &matrix);

    unsigned int        m = 0, n = 0;
    std::vector<Number> entries;
  };

  /** What all cells share in the nodal form, for values or for gradients. */
  template <typename Number>
  struct NodalTables
  {
    /** The weights of the coefficient 1. */
    std::vector<Number> unit_weights;
    /** The paper's B̂ and its transpose. */
    BlockedMatrix<Number> interpolation, projection;
  };

  /** All that the kernels need of the reference cell. */
  template <typename Number>
  struct ReferenceTables
  {
    /** The nodal form gets only the tables that the @p operands need. */
    ReferenceTables(const LagrangeBasis &basis, Form form, const std::vector<Operand> &operands);

    std::size_t
    memory_consumption() const;

    unsigned int dim, degree;
    Form         form;
    /** LagrangeBasis::to_monomials, by rows. Moment form only. */
    std::vector<Number> to_monomials;
    /** The tables of the nodal form, for operands without and with derivatives. */
    NodalTables<Number> of_values, of_gradients;
  };

  /** The Lagrange basis of the double-grid space of a summand. */
  inline const LagrangeBasis &
  double_grid(const LagrangeBasis &basis, const WeightShape &shape)
  {
    return LagrangeBasis::get(basis.dim, shape.degree, basis.family);
  }
} // namespace DoGIP::internal

#endif

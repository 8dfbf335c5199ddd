#include "kernels/reference_tables.h"

#include "base/large_array.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  namespace
  {
    template <typename Number>
    TermTables<Number>
    make_term_tables(const LagrangeBasis &basis, const Term &term)
    {
      const std::vector<double> &moments = unit_moments(basis.dim, term.degree);
      const LagrangeBasis       &grid    = double_grid(basis, term);
      Matrix                     row(1, moments.size());
      std::copy(moments.begin(), moments.end(), &row(0, 0));
      row = row * grid.to_monomials;
      const Matrix interpolation =
        term.operand == Operand::values ? basis.values(grid.nodes) : basis.gradients(grid.nodes);
      return {{&row(0, 0), &row(0, 0) + row.n()},
              BlockedMatrix<Number>(interpolation),
              BlockedMatrix<Number>(interpolation.transpose())};
    }
  } // namespace

  template <typename Number>
  BlockedMatrix<Number>::BlockedMatrix(const Matrix &matrix)
    : m(matrix.m())
    , n(matrix.n())
    , entries((m + block - 1) / block * block * n)
  {
    for (unsigned int i = 0; i < m; ++i)
      for (unsigned int j = 0; j < n; ++j)
        entries[(i / block * n + j) * block + i % block] = matrix(i, j);
  }

  template <typename Number>
  ReferenceTables<Number>::ReferenceTables(const LagrangeBasis             &basis,
                                           const Form                       form,
                                           const std::vector<BatchWeights> &batches)
    : dim(basis.dim)
    , degree(basis.degree)
    , form(form)
  {
    if (form == Form::moment)
      to_monomials.assign(&basis.to_monomials(0, 0),
                          &basis.to_monomials(0, 0) + basis.size() * basis.size());
    for (unsigned int t = 0; t < n_terms && form == Form::nodal; ++t)
      if (std::any_of(batches.begin(), batches.end(), [&](const BatchWeights &batch) {
            return batch.kinds[t] != WeightKind::none;
          }))
        nodal[int(term_list[t].operand)] =
          make_term_tables<Number>(basis, {term_list[t].operand, dim, degree});
  }

  template <typename Number>
  std::size_t
  ReferenceTables<Number>::memory_consumption() const
  {
    std::size_t total = bytes(to_monomials);
    for (const TermTables<Number> &term : nodal)
      total += bytes(term.unit_weights) + bytes(term.interpolation.entries) +
               bytes(term.projection.entries);
    return total;
  }

  template struct ReferenceTables<double>;
  template struct ReferenceTables<float>;
} // namespace DoGIP::internal

#include "kernels/reference_tables.h"

#include "base/large_array.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  namespace
  {
    template <typename Number>
    NodalTables<Number>
    make_nodal_tables(const LagrangeBasis &basis, const WeightShape &shape)
    {
      const std::vector<double> &moments = unit_moments(basis.dim, shape.degree);
      const LagrangeBasis       &grid    = double_grid(basis, shape);
      Matrix                     row(1, moments.size());
      std::copy(moments.begin(), moments.end(), &row(0, 0));
      row = row * grid.to_monomials;
      const Matrix interpolation =
        shape.has_gradients ? basis.gradients(grid.nodes) : basis.values(grid.nodes);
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
  ReferenceTables<Number>::ReferenceTables(const LagrangeBasis        &basis,
                                           const Form                  form,
                                           const std::vector<Operand> &operands)
    : dim(basis.dim)
    , degree(basis.degree)
    , form(form)
  {
    if (form == Form::moment)
      to_monomials.assign(&basis.to_monomials(0, 0),
                          &basis.to_monomials(0, 0) + basis.size() * basis.size());
    else
      for (const Operand operand : operands)
        {
          const WeightShape shape(operand, dim, degree);
          (shape.has_gradients ? of_gradients : of_values) =
            make_nodal_tables<Number>(basis, shape);
        }
  }

  template <typename Number>
  std::size_t
  ReferenceTables<Number>::memory_consumption() const
  {
    std::size_t total = bytes(to_monomials);
    for (const NodalTables<Number> *nodal : {&of_values, &of_gradients})
      total += bytes(nodal->unit_weights) + bytes(nodal->interpolation.entries) +
               bytes(nodal->projection.entries);
    return total;
  }

  template struct ReferenceTables<double>;
  template struct ReferenceTables<float>;
} // namespace DoGIP::internal

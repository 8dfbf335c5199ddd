#include "solvers/multigrid/factorized_level.h"

#include "base/collective.h"
#include "operators/assembly.h"
#include "solvers/factors/sparse_factors.h"
#include "solvers/multigrid/regularization.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. The diagonal of the sum of all ranks' lower triangles, on the owned DoFs. */
    std::vector<double>
    diagonal_of(const DoFLayout &layout, const SparseRows &triangle)
    {
      std::vector<double> diagonal(layout.n_owned, 0.);
      Halo<double>        halo(layout);
      for (std::uint32_t row = 0; row < layout.n_local; ++row)
        if (triangle.length(row) > 0)
          halo.at(diagonal.data(), row) = triangle.values[triangle.starts[row + 1] - 1];
      halo.add(diagonal.data(), Slots::plain);
      return diagonal;
    }

    /** Collective. This rank's share of @p factor times the regular matrix. */
    SymmetricEntries
    assemble_entries(const CellOperator<double> &cell_operator,
                     const double                factor,
                     const Regularization       &regularization)
    {
      const DoFLayout &layout = cell_operator.layout();
      const double     shift =
        rounding_of_cell_matrices(layout.basis->degree) * regularization.rounding_margin;
      const SparseRows triangle = assemble_local_rows(cell_operator, {}, shift, Triangles::lower);
      const std::vector<double> diagonal = diagonal_of(layout, triangle);
      std::vector<double>       regular  = diagonal;
      regularize(cell_operator, regularization, regular);

      SymmetricEntries entries;
      collectively(layout.communicator(), [&] {
        std::vector<int> global(layout.n_local);
        for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
          global[dof] = layout.partitioner->local_to_global(dof);
        entries.reserve(triangle.values.size() + layout.n_owned);
        for (std::uint32_t row = 0; row < layout.n_local; ++row)
          for (std::size_t i = triangle.starts[row]; i < triangle.starts[row + 1]; ++i)
            entries.add(global[row], global[triangle.columns[i]], factor * triangle.values[i]);
        for (std::uint32_t row = 0; row < layout.n_owned; ++row)
          if (regular[row] != diagonal[row])
            entries.add(global[row], global[row], factor * (regular[row] - diagonal[row]));
      });
      return entries;
    }
  } // namespace

  LinearMap
  factorize_level(const CellOperator<double> &cell_operator,
                  const double                factor,
                  const Regularization       &regularization,
                  const Dissection           &dissection)
  {
    const DoFLayout &layout = cell_operator.layout();
    // All nodes of a lower degree may be fixed.
    if (layout.partitioner->size() == 0)
      return [](double * /*dst*/, const double * /*src*/) {};
    std::vector<int> steps   = dissection.steps_of(layout);
    const auto       factors = std::make_shared<const SparseFactors>(
      layout.communicator(),
      SparseFactors::Rows{int(layout.partitioner->local_range().first), int(layout.n_owned)},
      assemble_entries(cell_operator, factor, regularization), std::move(steps));
    return [factors](double *dst, const double *src) { factors->solve(dst, src); };
  }
} // namespace DoGIP::internal

#ifndef dogip_internal_solvers_trilinos_muelu_coarse_solver_h
#define dogip_internal_solvers_trilinos_muelu_coarse_solver_h

#include <MueLu_SmootherBase.hpp>
#include <Xpetra_Matrix.hpp>
#include <mpi.h>

#include <optional>

#include "solvers/factors/sparse_factors.h"

namespace DoGIP::internal
{
  /**
   * The factors of MueLu's coarsest matrix. They stand in for Amesos2's KLU2, which
   * gives wrong solutions on several ranks with Debian's Trilinos 13.2.
   */
  template <typename Local, typename Global, typename Node>
  class CoarseSolver : public MueLu::SmootherBase<double, Local, Global, Node>
  {
  public:
    using Matrix = Xpetra::Matrix<double, Local, Global, Node>;
    using Vector = Xpetra::MultiVector<double, Local, Global, Node>;

    /** Collective. The rows of each rank follow each other. */
    CoarseSolver(MPI_Comm communicator, const Matrix &matrix)
    {
      SymmetricEntries entries;
      const auto      &row_map = *matrix.getRowMap(), &column_map = *matrix.getColMap();
      Local            n_owned = 0;
      for (; row_map.isNodeLocalElement(n_owned); ++n_owned)
        {
          Teuchos::ArrayView<const Local>  columns;
          Teuchos::ArrayView<const double> values;
          matrix.getLocalRowView(n_owned, columns, values);
          const Global row = row_map.getGlobalElement(n_owned);
          for (int j = 0; j < columns.size(); ++j)
            if (const Global column = column_map.getGlobalElement(columns[j]); column <= row)
              // An aggregate with fewer DoFs than modes has empty rows.
              entries.add(row, column, column == row && values[j] == 0 ? 1 : values[j]);
        }
      const int first = n_owned > 0 ? row_map.getGlobalElement(0) : 0;
      factors.emplace(communicator, SparseFactors::Rows{first, n_owned}, std::move(entries));
    }

    void
    Apply(Vector &solution, const Vector &rhs, bool /*is_zero*/) const override
    {
      factors->solve(solution.getDataNonConst(0).getRawPtr(), rhs.getData(0).getRawPtr());
    }

    std::size_t
    getNodeSmootherComplexity() const override
    {
      return Teuchos::OrdinalTraits<std::size_t>::invalid();
    }

  private:
    std::optional<SparseFactors> factors;
  };
} // namespace DoGIP::internal

#endif

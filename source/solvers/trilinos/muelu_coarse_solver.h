#ifndef dogip_internal_solvers_trilinos_muelu_coarse_solver_h
#define dogip_internal_solvers_trilinos_muelu_coarse_solver_h

#include <MueLu_SmootherBase.hpp>
#include <Xpetra_Matrix.hpp>
#include <mpi.h>

#include <algorithm>
#include <numeric>

#include "solvers/analysis/sparse_factors.h"

namespace DoGIP::internal
{
  /**
   * The factors of MueLu's coarsest matrix, on rank 0. They stand in for Amesos2's KLU2, which
   * gives wrong solutions on several ranks with Debian's Trilinos 13.2.
   */
  template <typename Local, typename Global, typename Node>
  class CoarseSolver : public MueLu::SmootherBase<double, Local, Global, Node>
  {
  public:
    using Matrix = Xpetra::Matrix<double, Local, Global, Node>;
    using Vector = Xpetra::MultiVector<double, Local, Global, Node>;

    /** Collective. */
    CoarseSolver(MPI_Comm communicator, const Matrix &matrix)
      : communicator(communicator)
      , n_ranks(matrix.getRowMap()->getComm()->getSize())
    {
      // The lower triangle, as row, column and value in turn.
      std::vector<double> own_rows, entries;
      const auto         &row_map = *matrix.getRowMap(), &column_map = *matrix.getColMap();
      for (Local i = 0; row_map.isNodeLocalElement(i); ++i)
        {
          Teuchos::ArrayView<const Local>  columns;
          Teuchos::ArrayView<const double> values;
          matrix.getLocalRowView(i, columns, values);
          const double row = own_rows.emplace_back(row_map.getGlobalElement(i));
          for (int j = 0; j < columns.size(); ++j)
            if (const double column = column_map.getGlobalElement(columns[j]); column <= row)
              entries.insert(entries.end(), {row, column, values[j]});
        }
      entries = gather(entries.data(), shares_of(entries.size()));
      shares  = shares_of(own_rows.size());
      rows    = gather(own_rows.data(), shares);
      if (rows.empty())
        return;

      std::vector<Eigen::Triplet<double>> triplets;
      for (std::size_t i = 0; i < entries.size(); i += 3)
        triplets.emplace_back(int(entries[i]), int(entries[i + 1]), entries[i + 2]);
      Eigen::SparseMatrix<double> whole(rows.size(), rows.size());
      whole.setFromTriplets(triplets.begin(), triplets.end());
      // Without factors the level does nothing, and a slow solver goes on with another
      // preconditioner.
      if (!factorize_definite(whole, factors))
        rows.clear();
    }

    void
    Apply(Vector &solution, const Vector &rhs, bool /*is_zero*/) const override
    {
      std::vector<double> values = gather(rhs.getData(0).getRawPtr(), shares);
      if (rows.empty())
        std::fill(values.begin(), values.end(), 0.);
      else
        {
          Eigen::VectorXd ordered(rows.size());
          for (std::size_t i = 0; i < rows.size(); ++i)
            ordered[int(rows[i])] = values[i];
          ordered = factors.solve(ordered).eval();
          for (std::size_t i = 0; i < rows.size(); ++i)
            values[i] = ordered[int(rows[i])];
        }
      MPI_Scatterv(values.data(), shares.counts.data(), shares.starts.data(), MPI_DOUBLE,
                   solution.getDataNonConst(0).getRawPtr(), shares.own, MPI_DOUBLE, 0,
                   communicator);
    }

    std::size_t
    getNodeSmootherComplexity() const override
    {
      return Teuchos::OrdinalTraits<std::size_t>::invalid();
    }

  private:
    /** How many numbers this rank has, and on rank 0 how many each has. */
    struct Shares
    {
      int              own = 0;
      std::vector<int> counts, starts;
    };

    Shares
    shares_of(const int own) const
    {
      Shares result{own, std::vector<int>(n_ranks), std::vector<int>(n_ranks + 1)};
      MPI_Gather(&own, 1, MPI_INT, result.counts.data(), 1, MPI_INT, 0, communicator);
      std::partial_sum(result.counts.begin(), result.counts.end(), result.starts.begin() + 1);
      return result;
    }

    /** The result is empty on the other ranks. */
    std::vector<double>
    gather(const double *numbers, const Shares &sizes) const
    {
      std::vector<double> all(sizes.starts.back());
      MPI_Gatherv(numbers, sizes.own, MPI_DOUBLE, all.data(), sizes.counts.data(),
                  sizes.starts.data(), MPI_DOUBLE, 0, communicator);
      return all;
    }

    MPI_Comm communicator;
    int      n_ranks;
    Shares   shares;
    /** The global number of each gathered row. */
    std::vector<double> rows;
    SparseFactors       factors;
  };
} // namespace DoGIP::internal

#endif

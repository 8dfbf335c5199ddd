#include "solvers/factors/sparse_factors.h"

#include <dmumps_c.h>

#include <mutex>
#include <numeric>

#include "base/collective.h"
#include "solvers/analysis/small_factors.h"

namespace DoGIP::internal
{
  /** An instance of MUMPS. Its parameters have the numbers that they have in its manual. */
  class SparseFactors::Mumps
  {
  public:
    enum class Job
    {
      start     = -1,
      end       = -2,
      analyze   = 1,
      factorize = 2,
      solve     = 3
    };

    explicit Mumps(MPI_Comm users_communicator)
      : communicator(dealii::Utilities::MPI::duplicate_communicator(users_communicator))
      , is_serial(dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
    {
      // The matrix is positive definite, and rank 0 shares the work.
      data.sym = data.par = 1;
      data.comm_fortran   = MPI_Comm_c2f(communicator);
      run(Job::start);
      // Print nothing.
      control(1) = control(2) = control(3) = control(4) = 0;
      // A definite matrix needs no scaling.
      control(8) = 0;
      // Without ScaLAPACK for the last front, all negative pivots are counted.
      control(13) = 1;
      // Each rank gives its own entries.
      control(18) = is_serial ? 0 : 3;
    }

    Mumps(const Mumps &) = delete;

    ~Mumps()
    {
      // A static Solver outlives MPI, and an exception may have reached only this rank. MUMPS then
      // keeps its few arrays of indices, since it would wait for the other ranks forever.
      int has_ended = 0;
      MPI_Finalized(&has_ended);
      if (has_ended != 0 || (!is_serial && std::uncaught_exceptions() > 0))
        return;
      run(Job::end);
      MPI_Comm_free(&communicator);
    }

    /** Find the structure of the factors. MUMPS counts from 1, and keeps pointers to the entries.
     */
    void
    analyze(const int n_rows, SymmetricEntries &entries, std::vector<int> &steps)
    {
      const auto count_from_one = [](auto &numbers) {
        for (int &number : numbers)
          ++number;
      };
      count_from_one(entries.rows);
      count_from_one(entries.columns);
      count_from_one(steps);
      data.n   = n_rows;
      data.nnz = data.nnz_loc = entries.values.size();
      data.irn = data.irn_loc = entries.rows.data();
      data.jcn = data.jcn_loc = entries.columns.data();
      data.a = data.a_loc       = entries.values.data();
      data.perm_in              = steps.data();
      constexpr int given_order = 1, least_fill = 2;
      control(7) = steps.empty() ? least_fill : given_order;
      run(Job::analyze);
      check();
    }

    /** Compute the factors, and return whether all pivots are positive. */
    bool
    factorize()
    {
      // The ranks share out their work as they go, so the analysis can only estimate its memory.
      constexpr int max_tries = 6;
      for (int n_tries = 1;; ++n_tries, control(14) = 2 * control(14) + 20)
        {
          reserve_workspace(n_tries);
          run(Job::factorize);
          if (!status_is({-8, -9, -17, -20}) || n_tries == max_tries)
            break;
        }
      const bool has_zero_pivot = status_is({-10, -40});
      if (!has_zero_pivot)
        check();
      return !has_zero_pivot && global_information(12) == 0;
    }

    /** Overwrite a vector, which rank 0 has as a whole, with the solution. */
    void
    solve(double *vector)
    {
      data.rhs = vector;
      run(Job::solve);
      check();
    }

    MPI_Comm communicator;

  private:
    void
    run(const Job job)
    {
      // MUMPS has global state. The mutex is never destroyed, so that a static Solver finds it.
      static auto *const    mutex = new std::mutex;
      const std::lock_guard lock(*mutex);
      data.job = int(job);
      dmumps_c(&data);
    }

    /** Give MUMPS a multiple of the memory that it expects to need. Its own has no huge pages, and
     * their faults would take a fifth of the time. */
    void
    reserve_workspace(const int multiple)
    {
      // A negative size counts in millions.
      constexpr double million    = 1e6;
      const double     estimate   = data.info[8 - 1];
      const double     n_millions = std::ceil(multiple * std::max(estimate / million, -estimate));
      data.lwk_user               = estimate < 0 || multiple > 1 ? -n_millions : estimate;
      collectively(communicator, [&] {
        workspace = LargeArray<double>();
        workspace.reserve(data.lwk_user < 0 ? n_millions * million : estimate);
      });
      data.wk_user = workspace.data();
    }

    MUMPS_INT &
    control(const unsigned int number)
    {
      return data.icntl[number - 1];
    }

    MUMPS_INT
    global_information(const unsigned int number) const
    {
      return data.infog[number - 1];
    }

    bool
    status_is(const std::initializer_list<int> codes) const
    {
      return std::count(codes.begin(), codes.end(), global_information(1)) > 0;
    }

    void
    check() const
    {
      if (status_is({-5, -7, -13}))
        throw std::bad_alloc();
      AssertThrow(
        global_information(1) >= 0,
        dealii::ExcMessage(concatenate("MUMPS failed with the codes ", global_information(1),
                                       " and ", global_information(2), '.')));
    }

    const bool     is_serial;
    DMUMPS_STRUC_C data{};
    /** Only its capacity is used, so that pages which MUMPS never touches take no memory. */
    LargeArray<double> workspace;
  };

  SparseFactors::SparseFactors(MPI_Comm         communicator,
                               const Rows       owned,
                               SymmetricEntries entries,
                               std::vector<int> steps)
    : mumps(std::make_unique<Mumps>(communicator))
    , n_owned(owned.count)
    , firsts(dealii::Utilities::MPI::all_gather(communicator, owned.first))
    , counts(dealii::Utilities::MPI::all_gather(communicator, owned.count))
  {
    const int n_rows = std::accumulate(counts.begin(), counts.end(), 0);
    if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
      whole_vector.resize(n_rows);
    mumps->analyze(n_rows, entries, steps);
    if (mumps->factorize())
      return;
    for (const double shift : pivot_shifts)
      {
        for (std::size_t i = 0; i < entries.values.size(); ++i)
          if (entries.rows[i] == entries.columns[i])
            entries.values[i] *= 1 + shift;
        if (mumps->factorize())
          return;
      }
    throw_indefinite();
  }

  SparseFactors::~SparseFactors() = default;

  void
  throw_indefinite()
  {
    throw ExcInvalidInput("The matrix is not positive definite. Give each phase a positive "
                          "coefficient, and any quadrature of your own positive weights.");
  }

  void
  SparseFactors::solve(double *dst, const double *src) const
  {
    MPI_Gatherv(src, n_owned, MPI_DOUBLE, whole_vector.data(), counts.data(), firsts.data(),
                MPI_DOUBLE, 0, mumps->communicator);
    mumps->solve(whole_vector.data());
    MPI_Scatterv(whole_vector.data(), counts.data(), firsts.data(), MPI_DOUBLE, dst, n_owned,
                 MPI_DOUBLE, 0, mumps->communicator);
  }
} // namespace DoGIP::internal

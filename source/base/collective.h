#ifndef dogip_internal_base_collective_h
#define dogip_internal_base_collective_h

#include <dogip/base/exceptions.h>

#include <deal.II/base/mpi.h>

#include <functional>

#include "base/error.h"
#include "base/interval.h"

/** Check an argument, in release builds too. The arguments after the first form the message. */
#define DOGIP_REQUIRE(condition, ...)                                                              \
  AssertThrow(condition, ::DoGIP::ExcInvalidInput(::DoGIP::internal::concatenate(__VA_ARGS__)))

namespace DoGIP::internal
{
  /** @throws ExcInvalidInput unless MPI is running. Without it, MPI would abort the program. */
  void
  check_mpi_is_running();

  /**
   * Run @p work, which must not communicate. If it throws on any rank, throw on all, so that none
   * is left waiting. The lowest rank that failed decides what is thrown. If it met bad input, all
   * ranks throw ExcInvalidInput. Any other exception is rethrown unchanged on that rank, and the
   * other ranks get its message in an exception of the nearest standard class.
   */
  void
  collectively(MPI_Comm communicator, const std::function<void()> &work);

  /** Run @p work, and turn what fail() throws in it into ExcInvalidInput. */
  void
  locally(const std::function<void()> &work);

  /** Collective. The items of all ranks in one list, in the order of the ranks. */
  template <typename Item>
  std::vector<Item>
  gather_on_all_ranks(const std::vector<Item> &own, MPI_Comm communicator)
  {
    static_assert(std::is_trivially_copyable_v<Item>);
    const std::vector<int> counts =
      dealii::Utilities::MPI::all_gather(communicator, int(own.size()));
    std::vector<int> starts = {0};
    for (const int count : counts)
      starts.push_back(starts.back() + count);
    std::vector<Item> all;
    collectively(communicator, [&] { all.resize(starts.back()); });

    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
    MPI_Type_commit(&type);
    const int status = MPI_Allgatherv(own.data(), own.size(), type, all.data(), counts.data(),
                                      starts.data(), type, communicator);
    MPI_Type_free(&type);
    AssertThrowMPI(status);
    return all;
  }

  /** Collective. The greatest of the items of all ranks, such as arrays that begin with a key. */
  template <typename Item>
  Item
  greatest_of_all_ranks(const Item &own, MPI_Comm communicator)
  {
    const std::vector<Item> all = gather_on_all_ranks(std::vector{own}, communicator);
    return *std::max_element(all.begin(), all.end());
  }

  /** Collective. The seconds since the MPI_Wtime() @p start, on the slowest rank. */
  inline double
  seconds_since(const double start, MPI_Comm communicator)
  {
    return dealii::Utilities::MPI::max(MPI_Wtime() - start, communicator);
  }

  /** Return the smallest interval that contains the intervals of all ranks. Collective. */
  inline Interval
  over_all_ranks(const Interval &own, MPI_Comm communicator)
  {
    double ends[2] = {-own.lowest, own.highest};
    dealii::Utilities::MPI::max(ends, communicator, ends);
    return {-ends[0], ends[1]};
  }
} // namespace DoGIP::internal

#endif

#include "base/collective.h"

#include <optional>

namespace DoGIP::internal
{
  namespace
  {
    std::optional<std::string>
    failure_of(const std::function<void()> &work)
    {
      try
        {
          work();
        }
      catch (const ExcInvalidInput &error)
        {
          return error.cause;
        }
      catch (const std::bad_alloc &)
        {
          return "Out of memory. Use fewer cells, a lower degree or more machines.";
        }
      catch (const std::exception &error)
        {
          return error.what();
        }
      catch (...)
        {
          return "A function given to DoGIP threw an exception of unknown type.";
        }
      return std::nullopt;
    }
  } // namespace

  void
  collectively(MPI_Comm communicator, const std::function<void()> &work)
  {
    namespace MPI              = dealii::Utilities::MPI;
    const auto         failure = failure_of(work);
    const unsigned int n_ranks = MPI::n_mpi_processes(communicator);
    const unsigned int first =
      MPI::min(failure ? MPI::this_mpi_process(communicator) : n_ranks, communicator);
    DOGIP_REQUIRE(first == n_ranks, MPI::broadcast(communicator, failure.value_or(""), first));
  }

  void
  locally(const std::function<void()> &work)
  {
    const auto failure = failure_of(work);
    DOGIP_REQUIRE(!failure, *failure);
  }
} // namespace DoGIP::internal

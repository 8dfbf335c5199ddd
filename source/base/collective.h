#ifndef dogip_internal_base_collective_h
#define dogip_internal_base_collective_h

#include <dogip/base/exceptions.h>

#include <deal.II/base/mpi.h>

#include <functional>

#include "base/error.h"

/** Check an argument, in release builds too. The arguments after the first form the message. */
#define DOGIP_REQUIRE(condition, ...)                                                              \
  AssertThrow(condition, ::DoGIP::ExcInvalidInput(::DoGIP::internal::concatenate(__VA_ARGS__)))

namespace DoGIP::internal
{
  /**
   * Run @p work, which must not communicate. If it throws on any rank, throw ExcInvalidInput on
   * all, with the message of the first such rank, so that none is left waiting.
   */
  void
  collectively(MPI_Comm communicator, const std::function<void()> &work);

  /** Run @p work, and turn what it throws into ExcInvalidInput. */
  void
  locally(const std::function<void()> &work);
} // namespace DoGIP::internal

#endif

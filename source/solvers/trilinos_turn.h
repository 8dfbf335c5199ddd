#ifndef dogip_internal_solvers_trilinos_turn_h
#define dogip_internal_solvers_trilinos_turn_h

#include <cstdlib>

#include "base/collective.h"
#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  /**
   * Trilinos keeps global state, so a thread may call it only while it holds one of these.
   * Meanwhile std::rand() and std::srand() work on a state of their own. Epetra draws from it for
   * each vector and MueLu seeds it in each setup, which would make a caller's Monte Carlo loop
   * repeat its samples.
   */
  class TrilinosTurn
  {
  public:
    /** Collective. One rank waits for its turn. Several ranks could wait for each other forever,
     * and so throw instead. */
    explicit TrilinosTurn(MPI_Comm communicator)
      : lock(trilinos_mutex(), std::defer_lock)
    {
      if (dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
        lock.lock();
      else
        collectively(communicator, [&] {
          if (!lock.try_lock())
            fail("Another thread is running a Solver. Solvers on several ranks must run one after "
                 "the other.");
        });
      callers_state =
        initstate(1, reinterpret_cast<char *>(random_state.data()), sizeof(random_state));
    }

    TrilinosTurn(const TrilinosTurn &) = delete;

    ~TrilinosTurn()
    {
      setstate(callers_state);
    }

  private:
    std::unique_lock<std::recursive_mutex> lock;
    std::array<std::int32_t, 32>           random_state{};
    char                                  *callers_state = nullptr;
  };
} // namespace DoGIP::internal

#endif

#ifndef dogip_applications_common_console_console_h
#define dogip_applications_common_console_console_h

#include <dogip/problems/problem.h>

#include <chrono>
#include <functional>
#include <string>

#include "common/console/messages.h"

namespace DoGIP::applications
{
  /**
   * Start MPI and run a program. Returns its exit status: 0, or after one message 2 for bad input
   * and 3 for a solve that did not converge.
   */
  int
  run_program(const std::function<void()> &program);

  /** The results are printed, but fall short of what was asked. run_program() ends with the message
   * and the status 3. */
  struct Shortfall
  {
    std::string message;
  };

  /** Write to standard output, from rank 0 only. */
  void
  print(const std::string &text);

  /** Write a warning to standard error, from rank 0 only. */
  void
  warn(const std::string &text);

  /** Write a remark that is no warning to standard error, from rank 0 only. */
  void
  note(const std::string &text);

  /** Say how far the work is, but at most every few seconds, so that short runs stay silent. */
  void
  show_progress(const std::string &text);

  /** A callback for IntegrationControl that shows the progress. */
  void
  show_integration_progress(double fraction);

  /** A callback for SolverOptions that shows the progress. */
  void
  show_solver_progress(unsigned int iteration, double residual);

  /** A MessageHandler that calls show_progress(), note() or warn(). */
  void
  show_message(MessageKind kind, const std::string &text);

  /** Measures wall time as the slowest rank sees it. Collective. */
  class Stopwatch
  {
  public:
    Stopwatch()
    {
      lap();
    }

    /** The seconds since the last call. */
    double
    lap();

  private:
    std::chrono::steady_clock::time_point start;
  };

  /** The largest resident sizes so far: their sum over all ranks, and the largest rank's.
   * Collective. */
  std::pair<std::size_t, std::size_t>
  peak_memory_bytes();
} // namespace DoGIP::applications

#endif

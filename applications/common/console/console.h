#ifndef dogip_applications_common_console_console_h
#define dogip_applications_common_console_console_h

#include <dogip/solvers/solver.h>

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

  /** Write to standard output, from rank 0 only. */
  void
  print(const std::string &text);

  /** Write to standard error, from rank 0 only. */
  void
  warn(const std::string &text);

  /** The same without the word "Warning". */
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

  /** Whether an integration has missed its @p tolerance by more than its estimate of the error can
   * be off. */
  bool
  is_inaccurate(const IntegrationReport &report, double tolerance);

  /** Warn if the integration of @p what is_inaccurate(), or has found holes that the mesh cannot
   * show. */
  void
  warn_if_inaccurate(const IntegrationReport &report, double tolerance, const std::string &what);

  /** Warn if rounding errors make an answer doubtful. A residual at its floor is no reason to. */
  void
  warn_of_rounding(const SolverReport &report);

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

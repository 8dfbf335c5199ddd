#include "common/console/console.h"

#include <sys/resource.h>

#include <iostream>

#include "common/console/environment.h"

namespace DoGIP::applications
{
  namespace
  {
    bool
    is_root()
    {
      return dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
    }

    void
    print_diagnostic(const std::string &text)
    {
      if (is_root())
        std::cerr << text + '\n';
    }

    /**
     * For failures that the other ranks may not know of. If they all arrive at @p meeting_place
     * soon, one of them reports it. Otherwise this rank does, and aborts the others.
     */
    int
    end_all(const std::string &message, const int status, MPI_Comm meeting_place)
    {
      constexpr double patience = 5;
      MPI_Request      request  = MPI_REQUEST_NULL;
      MPI_Ibarrier(meeting_place, &request);
      int have_met = 0;
      for (const double start = MPI_Wtime(); have_met == 0 && MPI_Wtime() < start + patience;)
        MPI_Test(&request, &have_met, MPI_STATUS_IGNORE);
      if (have_met == 0 || is_root())
        std::cerr << "Error: " + message + '\n';
      if (have_met == 0)
        MPI_Abort(MPI_COMM_WORLD, status);
      return status;
    }

    std::chrono::steady_clock::time_point last_progress = std::chrono::steady_clock::now();
  } // namespace

  int
  run_program(const std::function<void()> &program)
  {
    spare_mpi_a_network();
    limit_blas_threads();
    // The real arguments stay hidden from deal.II, which would let PETSc interpret them.
    std::string                                          name      = "dogip";
    std::array<char *, 2>                                arguments = {name.data(), nullptr};
    int                                                  argc      = 1;
    char                                               **argv      = arguments.data();
    const dealii::Utilities::MPI::MPI_InitFinalize       mpi(argc, argv, 1);
    const dealii::Utilities::MPI::DuplicatedCommunicator failures(MPI_COMM_WORLD);
    try
      {
        program();
        DOGIP_REQUIRE(!std::cout.flush().fail(),
                      "Cannot write the results to standard output. The disk may be full.");
        return 0;
      }
    catch (const ExcInvalidInput &error)
      {
        print_diagnostic("Error: " + error.cause);
        return 2;
      }
    catch (const ExcNoConvergence &error)
      {
        print_diagnostic("Error: The solver did not converge. " + error.cause);
        return 3;
      }
    catch (const Shortfall &shortfall)
      {
        print_diagnostic("Error: " + shortfall.message);
        return 3;
      }
    catch (const std::bad_alloc &)
      {
        return end_all("Out of memory. Use fewer cells, a lower degree or more machines.", 2,
                       *failures);
      }
    catch (const std::exception &error)
      {
        return end_all(error.what(), 1, *failures);
      }
  }

  void
  print(const std::string &text)
  {
    if (is_root())
      std::cout << text << std::endl;
  }

  void
  warn(const std::string &text)
  {
    print_diagnostic("Warning: " + text);
  }

  void
  note(const std::string &text)
  {
    print_diagnostic(text);
  }

  void
  show_progress(const std::string &text)
  {
    if (const auto now = std::chrono::steady_clock::now();
        now - last_progress > std::chrono::seconds(3))
      {
        last_progress = now;
        print_diagnostic(text);
      }
  }

  void
  show_integration_progress(const double fraction)
  {
    static int last_percent = -1;
    if (const int percent = 100 * fraction; std::exchange(last_percent, percent) != percent)
      show_progress(concatenate("Integrating: ", percent, " %"));
  }

  void
  show_solver_progress(const unsigned int iteration, const double residual)
  {
    show_progress(concatenate("Solving: iteration ", iteration, ", residual ", residual));
  }

  void
  show_message(const MessageKind kind, const std::string &text)
  {
    (kind == MessageKind::progress ? show_progress : kind == MessageKind::note ? note : warn)(text);
  }

  double
  Stopwatch::lap()
  {
    MPI_Barrier(MPI_COMM_WORLD);
    const auto now = std::chrono::steady_clock::now();
    return dealii::Utilities::MPI::max(
      std::chrono::duration<double>(now - std::exchange(start, now)).count(), MPI_COMM_WORLD);
  }

  std::pair<std::size_t, std::size_t>
  peak_memory_bytes()
  {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const std::size_t own = std::size_t(1024) * usage.ru_maxrss;
    return {dealii::Utilities::MPI::sum(own, MPI_COMM_WORLD),
            dealii::Utilities::MPI::max(own, MPI_COMM_WORLD)};
  }
} // namespace DoGIP::applications

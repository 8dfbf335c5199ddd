#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A class of exceptions that one rank can recognise, and another can throw. */
    struct ExceptionClass
    {
      bool (*contains)(const std::exception *);
      void (*raise)(const std::string &);
    };

    template <typename Class, typename Thrown = Class>
    constexpr ExceptionClass
    exception_class()
    {
      return {
        [](const std::exception *error) { return dynamic_cast<const Class *>(error) != nullptr; },
        []([[maybe_unused]] const std::string &message) {
          if constexpr (std::is_same_v<Class, std::bad_alloc>)
            throw std::bad_alloc();
          else if constexpr (std::is_base_of_v<dealii::ExceptionBase, Thrown>)
            {
              AssertThrow(false, Thrown(message));
            }
          else
            throw Thrown(message);
        }};
    }

    /**
     * The classes of exceptions that can be passed on to other ranks. The first match counts, so
     * derived classes come before their bases.
     */
    const std::array exception_classes = {
      exception_class<ExcInvalidInput>(),
      exception_class<std::bad_alloc>(),
      exception_class<dealii::ExceptionBase, dealii::ExcMessage>(),
      exception_class<std::domain_error>(),
      exception_class<std::invalid_argument>(),
      exception_class<std::length_error>(),
      exception_class<std::out_of_range>(),
      exception_class<std::logic_error>(),
      exception_class<std::range_error>(),
      exception_class<std::overflow_error>(),
      exception_class<std::underflow_error>(),
      exception_class<std::exception, std::runtime_error>()};
  } // namespace

  void
  check_mpi_is_running()
  {
    int has_started = 0, has_ended = 0;
    MPI_Initialized(&has_started);
    MPI_Finalized(&has_ended);
    DOGIP_REQUIRE(has_started != 0 && has_ended == 0,
                  "DoGIP needs MPI to be running, also in a serial program. Create a "
                  "Utilities::MPI::MPI_InitFinalize object at the start of main().");
  }

  void
  collectively(MPI_Comm communicator, const std::function<void()> &work)
  {
    namespace MPI = dealii::Utilities::MPI;
    check_mpi_is_running();
    std::exception_ptr failure;
    unsigned int       kind = exception_classes.size() - 1;
    std::string        message;
    try
      {
        locally(work);
      }
    catch (const std::exception &error)
      {
        failure = std::current_exception();
        for (kind = 0; !exception_classes[kind].contains(&error);)
          ++kind;
        const auto *const bad_input = dynamic_cast<const ExcInvalidInput *>(&error);
        message                     = bad_input != nullptr ? bad_input->cause : error.what();
      }
    catch (...)
      {
        failure = std::current_exception();
        message = "A function given to DoGIP threw an exception on another rank.";
      }

    const unsigned int n_ranks = MPI::n_mpi_processes(communicator);
    const unsigned int first =
      MPI::min(failure ? MPI::this_mpi_process(communicator) : n_ranks, communicator);
    if (first == n_ranks)
      return;
    const unsigned int first_kind = MPI::broadcast(communicator, kind, first);
    message                       = MPI::broadcast(communicator, message, first);
    // Bad input has the same message on all ranks.
    if (failure && kind == first_kind && kind > 0)
      std::rethrow_exception(failure);
    exception_classes[first_kind].raise(message);
  }

  void
  locally(const std::function<void()> &work)
  {
    try
      {
        work();
      }
    catch (const InputError &error)
      {
        DOGIP_REQUIRE(false, error.what());
      }
  }

} // namespace DoGIP::internal

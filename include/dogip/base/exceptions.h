#ifndef dogip_base_exceptions_h
#define dogip_base_exceptions_h

#include <deal.II/base/exceptions.h>

#include <string>
#include <utility>

namespace DoGIP
{
  /**
   * An argument, a coefficient or a file is wrong. The checks are made in release builds too, and a
   * collective function throws on all ranks, with the same message.
   */
  class ExcInvalidInput : public dealii::ExceptionBase
  {
  public:
    /** Construct from a sentence that names the cause. */
    explicit ExcInvalidInput(std::string cause)
      : cause(std::move(cause))
    {}

    /** Print the cause as a part of what(). */
    void
    print_info(std::ostream &out) const override
    {
      out << "    " << cause << '\n';
    }

    /** The cause alone, without the source location and the stack trace that what() adds. */
    std::string cause;
  };
} // namespace DoGIP

#endif

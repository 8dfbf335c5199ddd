#ifndef dogip_internal_base_error_h
#define dogip_internal_base_error_h

#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace DoGIP::internal
{
  /** Write all arguments into one string, whatever the global locale. */
  template <typename... Parts>
  std::string
  concatenate(const Parts &...parts)
  {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
  }

  /** Append an item, made of all other arguments, to a list with commas. */
  template <typename... Parts>
  void
  append_to_list(std::string &list, const Parts &...parts)
  {
    list += concatenate(list.empty() ? "" : ", ", parts...);
  }

  /**
   * Bad input that one rank has found. fail() throws it, and collectively() or locally() turns it
   * into ExcInvalidInput.
   */
  class InputError : public std::runtime_error
  {
  public:
    using std::runtime_error::runtime_error;
  };

  /**
   * Report bad input on this rank. Public functions run such code inside collectively(), which
   * turns the error into a deal.II exception on all ranks.
   */
  template <typename... Parts>
  [[noreturn]] void
  fail(const Parts &...parts)
  {
    throw InputError(concatenate(parts...));
  }

  /** Return work(). If that fails, put @p context before its message. */
  template <typename Work>
  auto
  in_context(const std::string &context, const Work &work)
  {
    try
      {
        return work();
      }
    catch (const std::runtime_error &error)
      {
        fail(context, error.what());
      }
  }
} // namespace DoGIP::internal

#endif

#ifndef dogip_applications_common_console_messages_h
#define dogip_applications_common_console_messages_h

#include <dogip/base/exceptions.h>

#include <sstream>

/** Refuse bad input. The arguments after the first form the message. */
#define DOGIP_REQUIRE(condition, ...)                                                              \
  AssertThrow(condition, ::DoGIP::ExcInvalidInput(::DoGIP::applications::concatenate(__VA_ARGS__)))

namespace DoGIP::applications
{
  /** Write all arguments into one string. The programs leave the locale alone. */
  template <typename... Parts>
  std::string
  concatenate(const Parts &...parts)
  {
    std::ostringstream text;
    (text << ... << parts);
    return text.str();
  }
} // namespace DoGIP::applications

#endif

#ifndef dogip_internal_problems_messages_h
#define dogip_internal_problems_messages_h

#include <dogip/problems/problem.h>

#include "base/collective.h"

namespace DoGIP::internal
{
  /** Give a handler, if there is one, the message that the parts form. */
  template <typename... Parts>
  void
  send(const MessageHandler &handler, const MessageKind kind, const Parts &...parts)
  {
    if (handler)
      handler(kind, concatenate(parts...));
  }
} // namespace DoGIP::internal

#endif

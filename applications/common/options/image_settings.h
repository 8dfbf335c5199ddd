#ifndef dogip_applications_common_options_image_settings_h
#define dogip_applications_common_options_image_settings_h

#include "common/options/command_line.h"
#include <dogip/io/image/image_file.h>
#include <optional>

namespace DoGIP::applications
{
  /** The options for an image that the programs share. */
  struct ImageSettings
  {
    void
    add_to(CommandLine &options, const std::string &help);

    /** Read it, and say what it holds. Nothing if there is none. Collective. */
    std::optional<Scan>
    read() const;

    std::string path, raw;
  };
} // namespace DoGIP::applications

#endif

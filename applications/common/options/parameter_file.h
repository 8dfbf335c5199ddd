#ifndef dogip_applications_common_options_parameter_file_h
#define dogip_applications_common_options_parameter_file_h

#include <map>
#include <string>
#include <vector>

namespace DoGIP::applications
{
  /**
   * Read a file in deal.II's format whose parameters are among @p names. Returns all values of each
   * parameter that is set, since a line may repeat like the option of the same name. Collective.
   */
  std::map<std::string, std::vector<std::string>>
  read_parameter_file(const std::string &path, const std::vector<std::string> &names);
} // namespace DoGIP::applications

#endif

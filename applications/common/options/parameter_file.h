#ifndef dogip_applications_common_options_parameter_file_h
#define dogip_applications_common_options_parameter_file_h

#include <map>
#include <string>
#include <vector>

namespace DoGIP::applications
{
  /** All values of each parameter that is set, since a line may repeat like the option of the same
   * name. */
  using Parameters = std::map<std::string, std::vector<std::string>>;

  /** The parameters of a file, and in their order those of its subsections, which are load cases.
   */
  struct ParameterFile
  {
    Parameters                                      common;
    std::vector<std::pair<std::string, Parameters>> cases;
  };

  /** Read a file in deal.II's format whose parameters are among @p names. Collective. */
  ParameterFile
  read_parameter_file(const std::string &path, const std::vector<std::string> &names);
} // namespace DoGIP::applications

#endif

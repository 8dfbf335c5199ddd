#ifndef dogip_applications_common_options_output_paths_h
#define dogip_applications_common_options_output_paths_h

#include <string>
#include <vector>

// The names of the files that a run derives from --output.

namespace DoGIP::applications
{
  /** The path of the output of a load case, such as "u_wind.vtu" for "u.vtu". */
  std::string
  path_for_case(const std::string &path, std::string case_name);

  /** Whether a path ends in this extension, such as ".vtu", in small or in capital letters. */
  bool
  has_extension(const std::string &path, const std::string &extension);

  /**
   * Refuse load cases that would write the same file, and a file of a case or a frame of a series
   * that would replace the mesh. Collective.
   *
   * @param output The name of a single file or of a series. If it is empty, nothing is written.
   */
  void
  check_derived_paths(const std::string              &output,
                      const std::vector<std::string> &case_names,
                      const std::string              &mesh);
} // namespace DoGIP::applications

#endif

#include "common/options/output_paths.h"

#include <deal.II/base/mpi.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <filesystem>
#include <set>

#include "common/console/messages.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The only frame of a series that can have the name of the @p mesh, or nothing. Frames have
     * names such as "u_0012.vtu". */
    std::string
    frame_named_like(const std::string &mesh, const std::string &series)
    {
      const std::string stem   = std::filesystem::path(mesh).stem().string(),
                        number = stem.substr(stem.rfind('_') + 1);
      if (number.size() < 4 || number.find_first_not_of("0123456789") != std::string::npos)
        return {};
      return std::filesystem::path(series).replace_extension().string() + '_' + number + ".vtu";
    }
  } // namespace

  std::string
  path_for_case(const std::string &path, std::string case_name)
  {
    if (path.empty() || case_name.empty())
      return path;
    std::replace(case_name.begin(), case_name.end(), '/', '_');
    std::filesystem::path own(path);
    return own.replace_filename(own.stem().string() + '_' + case_name + own.extension().string())
      .string();
  }

  bool
  has_extension(const std::string &path, const std::string &extension)
  {
    return boost::iequals(std::filesystem::path(path).extension().string(), extension);
  }

  void
  check_derived_paths(const std::string              &output,
                      const std::vector<std::string> &case_names,
                      const std::string              &mesh)
  {
    if (output.empty())
      return;
    std::set<std::string> paths;
    for (const std::string &name : case_names)
      {
        const std::string path = path_for_case(output, name);
        DOGIP_REQUIRE(paths.insert(path).second, "Two load cases would write '", path, "'. Give '",
                      name, "' another name.");
        std::error_code missing;
        const bool      is_mesh = std::filesystem::equivalent(
               has_extension(path, ".pvd") ? frame_named_like(mesh, path) : path, mesh, missing);
        DOGIP_REQUIRE(dealii::Utilities::MPI::max(is_mesh ? 1 : 0, MPI_COMM_WORLD) == 0,
                      "One of the files of --output would replace the mesh '", mesh,
                      "'. Give --output another name.");
      }
  }
} // namespace DoGIP::applications

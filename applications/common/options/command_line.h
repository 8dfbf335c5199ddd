#ifndef dogip_applications_common_options_command_line_h
#define dogip_applications_common_options_command_line_h

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "common/options/parameter_file.h"

// NOLINTNEXTLINE(readability-identifier-naming): CLI11's name.
namespace CLI
{
  class App;
}

namespace DoGIP::applications
{
  /**
   * The options of a program, which can also come from a parameter file. Each add function binds an
   * option to a variable, whose present value is the default.
   */
  class CommandLine
  {
  public:
    CommandLine(const std::string &program,
                const std::string &description,
                const std::string &examples);

    ~CommandLine();

    /** List the options that follow under this heading in the help. */
    void
    begin_group(const std::string &heading);

    void
    add(const std::string &name,
        std::string       &value,
        const std::string &type,
        const std::string &help);

    void
    add(const std::string &name, unsigned int &value, const std::string &help);

    void
    add(const std::string &name, double &value, const std::string &help);

    /** An option that may repeat, with entries of the form "[PREFIX:] EXPR". */
    void
    add(const std::string        &name,
        std::vector<std::string> &entries,
        const std::string        &type,
        const std::string        &help);

    void
    add_choice(const std::string              &name,
               std::string                    &value,
               const std::vector<std::string> &choices,
               const std::string              &help);

    /** In a parameter file, a relative path starts at that file's directory. */
    void
    add_path(const std::string &name, std::string &value, const std::string &help);

    /** The path of a file that the program writes. It must not be one that any option reads. */
    void
    add_output_path(const std::string &name, std::string &value, const std::string &help);

    void
    add_flag(const std::string &name, bool &value, const std::string &help);

    /** Collective. Returns false if all is done, after --help or --version. */
    bool
    parse(int argc, const char *const *argv);

    bool
    was_given(const std::string &name) const;

    /**
     * A copy of the @p settings, to which the options are bound, for each load case of the
     * parameter file. Without any there is one, whose name is empty.
     * @param loads The options that a case may set. Its entries replace the common ones for the
     * same groups.
     */
    template <typename Settings>
    std::vector<std::pair<std::string, Settings>>
    read_cases(Settings &settings, const std::vector<std::string> &loads)
    {
      const Settings                                common = settings;
      std::vector<std::pair<std::string, Settings>> all;
      for (const auto &[name, parameters] : cases)
        {
          apply_case(name, parameters, loads);
          all.emplace_back(name, std::exchange(settings, common));
        }
      if (all.empty())
        all.emplace_back("", common);
      return all;
    }

  private:
    void
    apply_parameter_file();

    void
    apply_case(const std::string              &case_name,
               const Parameters               &parameters,
               const std::vector<std::string> &loads);

    /** The entries of an option that may repeat, or else null. */
    std::vector<std::string> *
    list_of(const std::string &name) const;

    /** Give an option that takes one value the last of some from the file. */
    void
    assign(const std::string &name, const std::vector<std::string> &values);

    /** Collective. */
    void
    check_inputs_are_kept() const;

    std::unique_ptr<CLI::App> app;
    /** The end of the help. Recent versions of CLI11 would break its commands into several lines.
     */
    std::string              footer;
    std::string              parameter_file;
    std::vector<std::string> names;
    /** The variables of the options that are paths, and the name of the one that is written. */
    std::map<std::string, const std::string *>        paths;
    std::string                                       output_name;
    std::map<std::string, std::vector<std::string> *> lists;
    decltype(ParameterFile::cases)                    cases;
    /** The values of each option on the command line. */
    Parameters typed;
  };
} // namespace DoGIP::applications

#endif

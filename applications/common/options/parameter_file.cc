#include "common/options/parameter_file.h"

#include <dogip/io/text_file.h>

#include <deal.II/base/parameter_handler.h>

#include <regex>

#include "common/console/messages.h"

namespace DoGIP::applications
{
  namespace
  {
    std::string
    text_on_all_ranks(const std::string &path)
    {
      DOGIP_REQUIRE(std::regex_search(path, std::regex("\\.prm$", std::regex::icase)),
                    "The argument '", path,
                    "' is neither an option nor a parameter file, whose name ends in .prm. A "
                    "mesh follows --mesh, and an expression with spaces needs quotes.");
      std::string text = std::regex_replace(read_text(path, "parameter file", MPI_COMM_WORLD),
                                            std::regex("\r\n?"), "\n");
      DOGIP_REQUIRE(!std::regex_search(text, std::regex("(^|\n)[ \t]*(include|INCLUDE)[ \t]")),
                    "The parameter file '", path,
                    "' includes another. Put all parameters in one file.");
      return text;
    }

    /** Values are often copied from a command line with their quotes. */
    std::string
    unquoted(const std::string &value)
    {
      const bool is_quoted = value.size() >= 2 && value.front() == value.back() &&
                             (value.front() == '"' || value.front() == '\'');
      return is_quoted ? value.substr(1, value.size() - 2) : value;
    }
  } // namespace

  std::map<std::string, std::vector<std::string>>
  read_parameter_file(const std::string &path, const std::vector<std::string> &names)
  {
    std::map<std::string, std::vector<std::string>> values;
    dealii::ParameterHandler                        handler;
    std::string                                     known;
    for (const std::string &name : names)
      {
        known += (known.empty() ? "" : ", ") + name;
        handler.declare_entry(name, "");
        handler.add_action(name, [&values, name](const std::string &value) {
          if (!unquoted(value).empty())
            values[name].push_back(unquoted(value));
        });
      }

    std::istringstream in(text_on_all_ranks(path));
    try
      {
        handler.parse_input(in, path);
      }
    catch (const dealii::ExceptionBase &error)
      {
        std::ostringstream info;
        error.print_info(info);
        const std::string cause =
          dealii::Utilities::trim(std::regex_replace(info.str(), std::regex("\\s+"), " "));
        DOGIP_REQUIRE(false, cause,
                      " Lines have the form 'set NAME = VALUE', with these names: ", known, '.');
      }
    return values;
  }
} // namespace DoGIP::applications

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

    /** The names of the subsections, each once. */
    std::vector<std::string>
    find_subsections(const std::string &text)
    {
      std::vector<std::string> found;
      std::istringstream       lines(text);
      const std::regex         heading(R"(\s*(?:subsection|SUBSECTION)\s+([^#]*).*)");
      for (std::string line; std::getline(lines, line);)
        if (std::smatch match; line.find_first_not_of(" \t") ==
                                 std::min(line.find("subsection"), line.find("SUBSECTION")) &&
                               std::regex_match(line, match, heading))
          if (const std::string name =
                dealii::Utilities::trim(std::regex_replace(match.str(1), std::regex("\t"), " "));
              !name.empty() && std::count(found.begin(), found.end(), name) == 0)
            found.push_back(name);
      return found;
    }

    /** Let the present section of a handler collect its values. */
    void
    declare(const std::vector<std::string> &names,
            dealii::ParameterHandler       &handler,
            Parameters                     &values)
    {
      for (const std::string &name : names)
        {
          handler.declare_entry(name, "");
          handler.add_action(name, [&values, name](const std::string &value) {
            if (!unquoted(value).empty())
              values[name].push_back(unquoted(value));
          });
        }
    }
  } // namespace

  ParameterFile
  read_parameter_file(const std::string &path, const std::vector<std::string> &names)
  {
    const std::string text = text_on_all_ranks(path);
    ParameterFile     values;
    for (const std::string &name : find_subsections(text))
      values.cases.emplace_back(name, Parameters());
    dealii::ParameterHandler handler;
    declare(names, handler, values.common);
    for (auto &[name, own] : values.cases)
      {
        handler.enter_subsection(name);
        declare(names, handler, own);
        handler.leave_subsection();
      }

    std::istringstream in(text);
    try
      {
        handler.parse_input(in, path);
      }
    catch (const dealii::ExceptionBase &error)
      {
        std::string known;
        for (const std::string &name : names)
          known += (known.empty() ? "" : ", ") + name;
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

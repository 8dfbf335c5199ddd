#include "common/options/command_line.h"

#include <CLI/CLI.hpp>

#include <charconv>
#include <filesystem>
#include <regex>

#include "common/console/console.h"
#include "common/formulas/expression.h"
#include "common/options/parameter_file.h"

namespace DoGIP::applications
{
  namespace
  {
    /** A given entry replaces those of the file with its prefix; one for everywhere replaces all.
     */
    bool
    is_replaced(const std::string              &entry,
                const std::vector<std::string> &given,
                const bool                      is_same_option)
    {
      return std::any_of(given.begin(), given.end(), [&](const std::string &other) {
        const std::string prefix = split_entry(other).prefix;
        return prefix == split_entry(entry).prefix ||
               (is_same_option && (prefix.empty() || prefix == "all"));
      });
    }

    void
    warn_if_repeated(const std::string &option, const std::vector<std::string> &values)
    {
      if (values.size() > 1)
        warn(concatenate(option, " takes one value, but is given ", values.size(),
                         " times. The last one counts: '", values.back(), "'."));
    }

    /** CLI11 would read 010 as octal, 1e6 not at all, and an empty string as zero. */
    template <typename Number>
    void
    add_number(CLI::App &app, const std::string &name, Number &value, const std::string &help)
    {
      const auto assign = [&value, name](const std::string &text) {
        // A plus sign and Fortran's D for the exponent are allowed.
        const std::string digits = std::regex_replace(
          std::regex_replace(text, std::regex("^\\s*\\+?|\\s*$"), ""), std::regex("[dD]"), "e");
        double number = NAN;
        if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr !=
            digits.data() + digits.size())
          number = NAN;
        const bool is_count = number >= 0 && number <= std::numeric_limits<unsigned int>::max() &&
                              number == std::floor(number);
        DOGIP_REQUIRE(std::is_integral_v<Number> ? is_count : std::isfinite(number), "--", name,
                      " needs ",
                      std::is_integral_v<Number> ? "a whole number from 0 to 4294967295" :
                                                   "a number, with a point for decimals",
                      ", but got '", text, "'.");
        value = number;
      };
      app.add_option_function<std::string>("--" + name, assign, help)
        ->type_name(std::is_integral_v<Number> ? "N" : "X")
        ->default_str(value > 0 ? concatenate(value) : "");
    }
  } // namespace

  CommandLine::CommandLine(const std::string &program,
                           const std::string &description,
                           const std::string &examples)
    : app(std::make_unique<CLI::App>(description, program))
    , footer("Examples:\n" + examples + "\nExit status: 0 done, 2 bad input, 3 not converged.")
  {
    app->set_version_flag("--version",
                          program + " " DOGIP_VERSION " (deal.II " DEAL_II_PACKAGE_VERSION ")");
    app->option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    app
      ->add_option("parameters", parameter_file,
                   "A file with lines 'set OPTION = VALUE'. Options override it.")
      ->type_name("FILE.prm");
  }

  CommandLine::~CommandLine() = default;

  void
  CommandLine::begin_group(const std::string &heading)
  {
    app->option_defaults()->group(heading);
  }

  void
  CommandLine::add(const std::string &name,
                   std::string       &value,
                   const std::string &type,
                   const std::string &help)
  {
    app->add_option("--" + names.emplace_back(name), value, help)
      ->type_name(type)
      ->capture_default_str();
  }

  void
  CommandLine::add(const std::string &name, unsigned int &value, const std::string &help)
  {
    add_number(*app, names.emplace_back(name), value, help);
  }

  void
  CommandLine::add(const std::string &name, double &value, const std::string &help)
  {
    add_number(*app, names.emplace_back(name), value, help);
  }

  void
  CommandLine::add(const std::string        &name,
                   std::vector<std::string> &entries,
                   const std::string        &type,
                   const std::string        &help)
  {
    app->add_option("--" + names.emplace_back(name), entries, help)
      ->type_name(type)
      ->allow_extra_args(false)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    lists[name] = &entries;
  }

  void
  CommandLine::add_choice(const std::string              &name,
                          std::string                    &value,
                          const std::vector<std::string> &choices,
                          const std::string              &help)
  {
    add(name, value, "", help);
    app->get_option("--" + name)->check(CLI::IsMember(choices));
  }

  void
  CommandLine::add_path(const std::string &name, std::string &value, const std::string &help)
  {
    add(name, value, "FILE", help);
    paths[name] = &value;
  }

  void
  CommandLine::add_output_path(const std::string &name, std::string &value, const std::string &help)
  {
    add_path(output_name = name, value, help);
  }

  void
  CommandLine::add_flag(const std::string &name, bool &value, const std::string &help)
  {
    app->add_flag("--" + names.emplace_back(name), value, help);
  }

  bool
  CommandLine::was_given(const std::string &name) const
  {
    return app->count("--" + name) > 0;
  }

  void
  CommandLine::apply_parameter_file()
  {
    for (const std::string &name : names)
      typed[name] = app->get_option("--" + name)->results();
    // An option replaces those of the file for the same group, also if they are of another of these
    // kinds.
    std::map<std::string, std::vector<std::string>> rivals;
    for (const std::vector<std::string> &kinds :
         {std::vector<std::string>{"dirichlet", "neumann", "robin"},
          {"dirichlet", "radiation"},
          {"dirichlet", "heat-flow"},
          {"young", "stiffness"}})
      for (const std::string &kind : kinds)
        for (const std::string &other : kinds)
          rivals[kind].insert(rivals[kind].end(), typed[other].begin(), typed[other].end());

    ParameterFile file = read_parameter_file(parameter_file, names);
    cases              = std::move(file.cases);
    for (const auto &[name, values] : file.common)
      if (std::vector<std::string> *const list = list_of(name))
        std::copy_if(values.begin(), values.end(), std::back_inserter(*list),
                     [&, &name = name](const std::string &entry) {
                       return !is_replaced(entry, typed[name], true) &&
                              !is_replaced(entry, rivals[name], false);
                     });
      else if (!was_given(name))
        assign(name, values);
  }

  std::vector<std::string> *
  CommandLine::list_of(const std::string &name) const
  {
    return lists.count(name) > 0 ? lists.at(name) : nullptr;
  }

  void
  CommandLine::assign(const std::string &name, const std::vector<std::string> &values)
  {
    warn_if_repeated("In the parameter file, " + name, values);
    std::string value        = values.back();
    const bool  is_generated = value.rfind("square:", 0) == 0 || value.rfind("cube:", 0) == 0;
    if (paths.count(name) > 0 && !is_generated)
      value = (std::filesystem::path(parameter_file).parent_path() / value).string();
    CLI::Option *const option = app->get_option("--" + name);
    option->clear();
    option->add_result(value);
    option->run_callback();
  }

  void
  CommandLine::apply_case(const std::string              &case_name,
                          const Parameters               &parameters,
                          const std::vector<std::string> &loads)
  {
    DOGIP_REQUIRE(!loads.empty(), "The parameter file '", parameter_file, "' has the load case '",
                  case_name, "', but none can be used here.");
    for (const auto &[name, values] : parameters)
      {
        DOGIP_REQUIRE(
          std::count(loads.begin(), loads.end(), name) > 0, "The load case '", case_name,
          "' sets '", name,
          "', but all cases share the mesh, the operator and the solver. A case can set only ",
          CLI::detail::join(loads, ", "), '.');
        for (const std::string &entry : typed[name])
          if (is_replaced(entry, values, true))
            warn(concatenate("The load case '", case_name, "' sets its own '", name, "', so --",
                             name, " \"", entry, "\" does not apply to it."));
        std::vector<std::string> *const list = list_of(name);
        if (list == nullptr)
          {
            assign(name, values);
            continue;
          }
        list->erase(std::remove_if(list->begin(), list->end(),
                                   [&given = values](const std::string &entry) {
                                     return is_replaced(entry, given, true);
                                   }),
                    list->end());
        list->insert(list->end(), values.begin(), values.end());
      }
  }

  void
  CommandLine::check_inputs_are_kept() const
  {
    if (output_name.empty())
      return;
    const std::string                         &output = *paths.at(output_name);
    std::map<std::string, const std::string *> inputs = {{"the parameter file", &parameter_file}};
    for (const auto &[name, path] : paths)
      if (name != output_name)
        inputs["--" + name] = path;
    for (const auto &[name, path] : inputs)
      {
        std::error_code missing;
        const bool      is_same = std::filesystem::equivalent(output, *path, missing);
        DOGIP_REQUIRE(dealii::Utilities::MPI::max(is_same ? 1 : 0, MPI_COMM_WORLD) == 0, "--",
                      output_name, " '", output, "' is the same file as ", name,
                      ", which would be lost. Give it another name.");
      }
  }

  bool
  CommandLine::parse(const int argc, const char *const *argv)
  {
    try
      {
        app->parse(argc, argv);
        for (const std::string &name : names)
          if (const CLI::Option *const option = app->get_option("--" + name);
              option->get_multi_option_policy() != CLI::MultiOptionPolicy::TakeAll &&
              option->get_expected_min() > 0)
            warn_if_repeated("--" + name, option->results());
        if (!parameter_file.empty())
          apply_parameter_file();
      }
    catch (const CLI::Success &request)
      {
        std::ostringstream text;
        app->exit(request, text, text);
        print(dealii::Utilities::trim(text.str()) +
              (request.get_name() == "CallForHelp" ? "\n\n" + footer : ""));
        return false;
      }
    catch (const CLI::ParseError &error)
      {
        DOGIP_REQUIRE(false, error.what(), ". See ", app->get_name(), " --help.");
      }
    check_inputs_are_kept();
    return true;
  }
} // namespace DoGIP::applications

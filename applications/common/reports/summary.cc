#include "common/reports/summary.h"

#include <iomanip>

#include "common/console/console.h"

namespace DoGIP::applications
{
  std::string
  fit_summary(const nlohmann::ordered_json &result)
  {
    if (!result.contains("n_unfitted_cells"))
      return "";
    return concatenate(std::setprecision(2), "Fit          ", result["n_unfitted_cells"],
                       " cells not fitted, worst cell quality ",
                       result["worst_cell_quality"].get<double>(), '\n');
  }

  namespace
  {
    /** A value with its error, such as "139.2 ± 0.1", in as many digits as the error leaves, but at
     * most @p max_digits. The error is rounded up, and covers the rounding of the value. */
    std::string
    with_error(const double value, const double error, const int max_digits)
    {
      if (std::isinf(error))
        return concatenate(std::setprecision(4), value,
                           " on this mesh (infinite in the exact solution)");
      if (!(error > 0))
        return concatenate(std::setprecision(max_digits), value, " ± 0");
      // An error that begins with 1 or 2 gets a second digit.
      constexpr double leading = 3;
      const int        last_place =
        std::max(std::floor(std::log10(error / leading)),
                 std::floor(std::log10(std::abs(value)) + 1e-9) + 1 - max_digits);
      const double unit = std::pow(10., last_place), rounded = std::round(value / unit) * unit + 0.,
                   bound    = std::ceil((error + std::abs(rounded - value)) / unit) * unit;
      const int first_place = std::floor(std::log10(std::max(std::abs(rounded), bound)) + 1e-9);
      if (last_place <= 0 && first_place >= -3 && (last_place >= -12 || first_place == 0))
        return concatenate(std::fixed, std::setprecision(-last_place), rounded, " ± ", bound);
      const double power = std::pow(10., first_place);
      return concatenate(std::fixed, std::setprecision(first_place - last_place), '(',
                         rounded / power, " ± ", bound / power, ")e", first_place);
    }

    /** The digits that are worth reading: seven, or two more than an accuracy promises. */
    int
    digits_for(const double accuracy)
    {
      constexpr int usual = 7;
      return accuracy > 0 ? std::max<int>(usual, 2 + std::lround(-std::log10(accuracy))) : usual;
    }

    /** The lines that say how a run went. */
    std::string
    describe_run(const nlohmann::ordered_json &result)
    {
      const auto number  = [&](const char *key) { return result[key].get<double>(); };
      const auto seconds = [&](const char *key) { return result["seconds"][key].get<double>(); };
      const auto count   = [&](const char *key, const char *noun) {
        return concatenate(result[key], ' ', noun, result[key] == 1 ? "" : "s");
      };
      std::ostringstream text;
      text << std::setprecision(3) << "Mesh         " << result["n_cells"]
           << (result["dim"] == 2 ? " triangles" : " tetrahedra") << " on "
           << count("n_ranks", "rank") << '\n'
           << fit_summary(result);
      if (result.contains("model"))
        text << "Model        " << result["model"].get<std::string>()
             << "; forces and energy are per unit of thickness\n";
      text << "Space        degree " << result["degree"] << ", " << result["n_dofs"] << " DoFs\n";
      text << "Operator     " << number("operator_bytes") / 1e6 << " MB, "
           << result["simd"].get<std::string>() << '\n';
      text << "Integration  " << count("n_cut_cells", "cut cell") << ", estimated error "
           << number("integration_error") << '\n';
      text << "Plan         " << result["plan"]["description"].get<std::string>() << '\n';
      text << "Solver       ";
      if (result.contains("nonlinear_iterations"))
        text << count("nonlinear_iterations", "linearisation") << ", ";
      text << count("iterations", "iteration");
      // In time, each solve only corrects a close guess, so its relative errors tell nothing.
      if (!result.contains("history"))
        text << ", residual " << number("residual") << ", estimated error "
             << number("solver_error");
      text << '\n';
      text << "Seconds      mesh " << seconds("mesh") << ", setup " << seconds("setup")
           << ", solve " << seconds("solve") << '\n';
      return text.str();
    }

    /** The JSON of a run with load cases: the size of the first, and all under their names. */
    nlohmann::ordered_json
    joined_cases(const Reports &reports)
    {
      nlohmann::ordered_json result;
      for (const char *key : {"dim", "degree", "n_cells", "n_dofs", "n_ranks"})
        result[key] = reports.front().second[key];
      for (const auto &[name, report] : reports)
        result["cases"][name] = report;
      return result;
    }
  } // namespace

  Summary::Summary(const nlohmann::ordered_json &result, const double accuracy, const bool known)
    : result(result)
    , max_digits(digits_for(accuracy))
    , text(known ? "" : describe_run(result))
  {
    for (const auto &[title, key, remark] :
         {std::tuple("Volume", "volume", ""), std::tuple("Mass", "mass", ""),
          std::tuple("Energy", "energy", ""), std::tuple("Integral", "integral", " (of u)"),
          std::tuple("L2 norm", "l2_norm", " (of u)")})
      if (result.contains(key))
        add_row(title, Path() / key, remark);
  }

  std::string
  Summary::number_at(const Path &path) const
  {
    const auto entry_of = [&](const nlohmann::ordered_json &figures) {
      return figures.at(path).get<double>();
    };
    if (result.contains("errors") && result["errors"].contains(path))
      return with_error(entry_of(result), entry_of(result["errors"]), max_digits);

    const nlohmann::ordered_json &parent = result.at(path.parent_pointer());
    // Eigenvalues are no components of one vector, and each has its own scale.
    const bool is_component = parent.is_array() && !result.contains("eigenvalues");
    return concatenate(std::setprecision(max_digits),
                       is_component ? shown_beside(parent, entry_of(result)) : entry_of(result));
  }

  void
  Summary::add_row(const std::string &title, const Path &path, const std::string &remark)
  {
    const nlohmann::ordered_json &values     = result.at(path);
    const bool                    has_errors = result.contains("errors");
    std::string                   row        = concatenate('\n', std::left, std::setw(12), title);
    for (std::size_t i = 0; i < values.size(); ++i)
      row +=
        concatenate(has_errors && i > 0 ? ",  " : " ", std::left, std::setw(has_errors ? 0 : 14),
                    number_at(values.is_array() ? path / i : path));
    text += row.erase(row.find_last_not_of(' ') + 1) + remark;
  }

  void
  Summary::add_table(const nlohmann::ordered_json                    &rows,
                     const std::vector<std::pair<std::string, Path>> &columns)
  {
    const auto add_line = [&](const auto &entry_of) {
      text += '\n';
      for (const auto &[title, path] : columns)
        text += concatenate(std::setprecision(6), std::setw(std::max<int>(title.size() + 2, 14)),
                            entry_of(title, path));
    };
    add_line([](const std::string &title, const Path & /*path*/) { return title; });
    for (const nlohmann::ordered_json &row : rows)
      add_line([&](const std::string & /*title*/, const Path &path) {
        return row.at(path).get<double>();
      });
  }

  std::string
  Summary::finish() const
  {
    if (result.contains("history"))
      return text +
             "\n\nThe mesh's error is not known: a second run with a higher --degree shows it.";
    if (!result.contains("errors"))
      return text + "\n\nThe mesh's error is not known: --estimate gives it, and --accuracy "
                    "refines the mesh to meet one.";
    std::string words;
    for (const std::string sentence : result["singularities"])
      words += '\n' + sentence;
    return words.empty() ? text : text + '\n' + words;
  }

  void
  print_report(const Reports                                                        &reports,
               const bool                                                            as_json,
               const double                                                          accuracy,
               const std::function<void(const nlohmann::ordered_json &, Summary &)> &add_figures)
  {
    const bool has_cases = !reports.front().first.empty();
    if (as_json)
      print(json_text(has_cases ? joined_cases(reports) : reports.front().second));
    else
      for (const auto &[name, result] : reports)
        {
          const bool is_first = &result == &reports.front().second;
          Summary    summary(result, accuracy, !is_first && !result.contains("errors"));
          add_figures(result, summary);
          print(
            (has_cases ? concatenate(is_first ? "" : "\n", "==== Load case ", name, '\n') : "") +
            summary.finish());
        }
    for (const auto &[name, result] : reports)
      if (result.contains("shortfall"))
        throw Shortfall{(has_cases ? "In the load case '" + name + "': " : "") +
                        result["shortfall"].get<std::string>()};
  }
} // namespace DoGIP::applications

#ifndef dogip_applications_common_reports_modal_report_h
#define dogip_applications_common_reports_modal_report_h

#include <iomanip>

#include "common/reports/run_report.h"
#include "common/reports/summary.h"

namespace DoGIP::applications
{
  /** The JSON of a run with --modes. Collective. */
  template <int dim>
  nlohmann::ordered_json
  modal_report(const Estimate<ModalResult<dim>> &outcome, const double mesh_seconds)
  {
    const bool             is_elastic = outcome.values.effective_masses.front().size() > 1;
    nlohmann::ordered_json report =
      report_of(outcome, mesh_seconds, [&](const ModalResult<dim> &result) {
        nlohmann::ordered_json figures = {{"eigenvalues", result.eigenvalues}};
        if (is_elastic)
          figures["frequencies"] = result.frequencies;
        return figures;
      });
    if (is_elastic)
      report.update(
        {{"mass", outcome.values.mass}, {"effective_masses", outcome.values.effective_masses}});
    return report;
  }

  /** Add the table of the modes to a summary. */
  inline void
  summarize_modes(const nlohmann::ordered_json &result, Summary &summary)
  {
    using Path                = Summary::Path;
    constexpr int value_width = 26, share_width = 8;
    const bool    is_elastic = result.contains("frequencies");
    const Path    values(is_elastic ? "/frequencies" : "/eigenvalues");
    const auto    shares_in = [&](const std::vector<double> &masses) {
      std::string text;
      for (const double mass : masses)
        text += concatenate(std::fixed, std::setprecision(1), std::setw(share_width),
                               100 * mass / result["mass"].get<double>());
      return text;
    };
    const auto begin_row = [&](const auto &mode, const std::string &value) {
      // The sign ± takes two bytes.
      return concatenate(std::left, std::setw(6), mode,
                         std::setw(value_width + (value.find("±") == std::string::npos ? 0 : 1)),
                         value);
    };
    summary.add_heading(
      is_elastic ?
        begin_row("Mode", "Frequency") +
          concatenate("Effective mass in ", result["dim"] == 2 ? "x, y" : "x, y, z", " (%)") :
        "Mode  Eigenvalue");
    std::vector<double> totals(result["dim"].get<int>(), 0.);
    for (std::size_t j = 0; j < result[values].size(); ++j)
      {
        const std::vector<double> masses =
          is_elastic ? result["effective_masses"][j].get<std::vector<double>>() :
                       std::vector<double>();
        std::transform(masses.begin(), masses.end(), totals.begin(), totals.begin(), std::plus<>());
        summary.add_line(dealii::Utilities::trim(begin_row(j + 1, summary.number_at(values / j)) +
                                                 shares_in(masses)));
      }
    if (is_elastic)
      summary.add_line(begin_row("Sum", "") + shares_in(totals));
  }
} // namespace DoGIP::applications

#endif

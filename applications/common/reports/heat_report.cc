#include "common/reports/heat_report.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The numbers of a result, or their errors, under their JSON keys. */
    template <int dim>
    nlohmann::ordered_json
    figures_of(const HeatProblem<dim> &problem, const HeatResult<dim> &result)
    {
      nlohmann::ordered_json figures = integral_figures(result);
      figures.update({{"u_min", result.u_min},
                      {"u_max", result.u_max},
                      {"fluxes", nlohmann::ordered_json::object()},
                      {"net_flux", result.net_flux},
                      {"probes", nlohmann::ordered_json::array()},
                      {"groups", nlohmann::ordered_json::object()}});
      const auto add_fluxes = [&](const auto &condition) {
        for (const auto &entry : condition.entries)
          figures["fluxes"][entry.group] = result.fluxes.at(entry.group);
      };
      add_fluxes(problem.dirichlet);
      add_fluxes(problem.neumann);
      add_fluxes(problem.robin);
      add_fluxes(problem.radiation);
      add_fluxes(problem.heat_flow);
      for (const auto &probe : result.probes)
        figures["probes"].push_back({{"u", probe.u}, {"flux", list_of(probe.flux)}});
      for (const std::string &name : problem.reports)
        {
          const auto &group       = result.groups.at(name);
          figures["groups"][name] = {{"measure", group.measure},
                                     {"u_mean", group.u_mean},
                                     {"u_min", group.u_min},
                                     {"u_max", group.u_max}};
        }
      return figures;
    }

    /** Add a table of the temperatures over time, and the balance of heat. */
    void
    summarize_history(const nlohmann::ordered_json &result, Summary &summary)
    {
      using Path                                        = Summary::Path;
      std::vector<std::pair<std::string, Path>> columns = {
        {"t", Path("/t")}, {"least u", Path("/u_min")}, {"greatest u", Path("/u_max")}};
      for (std::size_t p = 0; p < result["probes"].size(); ++p)
        columns.emplace_back(concatenate("probe ", p + 1), Path("/probes") / p / "u");
      for (const auto &group : result["groups"].items())
        columns.emplace_back("mean " + group.key(), Path("/groups") / group.key() / "u_mean");
      summary.add_heading(concatenate("History, in ", result["n_steps"], " steps (",
                                      result["n_rejected_steps"], " more were too long)"));
      summary.add_table(result["history"], columns);

      const Path last = Path("/history") / (result["history"].size() - 1);
      summary.add_heading("Heat since t = 0");
      summary.add_row("  generated", last / "generated_heat");
      summary.add_row("  net inflow", last / "received_heat");
      summary.add_row("  stored", last / "stored_heat");
    }
  } // namespace

  template <int dim>
  nlohmann::ordered_json
  heat_report(const HeatProblem<dim>          &problem,
              const Estimate<HeatResult<dim>> &outcome,
              const double                     mesh_seconds)
  {
    nlohmann::ordered_json report =
      report_of(outcome, mesh_seconds,
                [&](const HeatResult<dim> &result) { return figures_of(problem, result); });
    for (std::size_t p = 0; p < problem.probes.size(); ++p)
      report["probes"][p]["point"] = list_of(problem.probes[p]);
    if (outcome.values.n_nonlinear_iterations > 0)
      report["nonlinear_iterations"] = outcome.values.n_nonlinear_iterations;
    return report;
  }

  template <int dim>
  nlohmann::ordered_json
  transient_report(const HeatProblem<dim>     &problem,
                   const TransientResult<dim> &result,
                   const double                mesh_seconds)
  {
    Estimate<HeatResult<dim>> at_end;
    at_end.values                 = result;
    nlohmann::ordered_json report = heat_report(problem, at_end, mesh_seconds);
    report.update({{"n_steps", result.n_steps}, {"n_rejected_steps", result.n_rejected_steps}});
    for (const Moment<dim> &moment : result.history)
      {
        nlohmann::ordered_json entry = {{"t", moment.t}};
        entry.update(figures_of(problem, moment));
        entry.update({{"stored_heat", moment.stored_heat},
                      {"generated_heat", moment.generated_heat},
                      {"received_heat", moment.received_heat}});
        report["history"].push_back(entry);
      }
    return report;
  }

  void
  summarize_heat(const nlohmann::ordered_json &result, Summary &summary)
  {
    using Path = Summary::Path;
    summary.add_row("Least u", Path("/u_min"));
    summary.add_row("Greatest u", Path("/u_max"));
    if (!result["fluxes"].empty())
      {
        summary.add_heading("Inflow through");
        for (const auto &flux : result["fluxes"].items())
          summary.add_row("  " + flux.key(), Path("/fluxes") / flux.key());
        summary.add_row("Net inflow", Path("/net_flux"),
                        result.contains("history") ? "" : " (minus the heat generated inside)");
      }
    if (!result["probes"].empty())
      summary.add_heading("u at");
    for (std::size_t p = 0; p < result["probes"].size(); ++p)
      summary.add_row("  " + describe_point(result["probes"][p]["point"]),
                      Path("/probes") / p / "u");
    for (const auto &group : result["groups"].items())
      {
        summary.add_heading("On " + group.key());
        for (const auto &[title, key] :
             {std::pair("  measure", "measure"), std::pair("  mean u", "u_mean"),
              std::pair("  least u", "u_min"), std::pair("  greatest u", "u_max")})
          summary.add_row(title, Path("/groups") / group.key() / key);
      }
    if (result.contains("history"))
      summarize_history(result, summary);
  }

  template decltype(heat_report<2>)      heat_report<2>;
  template decltype(heat_report<3>)      heat_report<3>;
  template decltype(transient_report<2>) transient_report<2>;
  template decltype(transient_report<3>) transient_report<3>;
} // namespace DoGIP::applications

#ifndef dogip_applications_elasticity_elastic_report_h
#define dogip_applications_elasticity_elastic_report_h

#include "common/reports/run_report.h"
#include "common/reports/summary.h"

// The JSON and the summary of an ElasticProblem.

namespace DoGIP::applications
{
  /** The numbers of a result, or their errors, under their JSON keys. */
  template <int dim>
  nlohmann::ordered_json
  elastic_figures(const ElasticProblem<dim> &problem, const ElasticResult<dim> &result)
  {
    using Json   = nlohmann::ordered_json;
    Json figures = integral_figures(result);
    if (result.mass)
      figures["mass"] = *result.mass;
    figures.update({{"max_displacement", result.max_displacement},
                    {"max_von_mises", result.max_von_mises},
                    {"reactions", Json::object()},
                    {"net_reaction", list_of(result.net_reaction)},
                    {"reaction_moments", Json::object()},
                    {"probes", Json::array()},
                    {"groups", Json::object()}});
    const auto add_reaction = [&](const std::string &group) {
      const dealii::Tensor<1, 3> &moment = result.reaction_moments.at(group);
      figures["reactions"][group]        = list_of(result.reactions.at(group));
      figures["reaction_moments"][group] = dim == 3 ? Json(list_of(moment)) : Json(moment[2]);
    };
    for (const auto &support : problem.displacement.entries)
      add_reaction(support.group);
    std::for_each(problem.sliding.begin(), problem.sliding.end(), add_reaction);
    for (const auto &probe : result.probes)
      figures["probes"].push_back({{"displacement", list_of(probe.displacement)},
                                   {"stress", probe.stress},
                                   {"von_mises", probe.von_mises}});
    for (const std::string &name : problem.reports)
      {
        const auto &group       = result.groups.at(name);
        figures["groups"][name] = {{"measure", group.measure},
                                   {"displacement", list_of(group.displacement)},
                                   {"max_von_mises", group.max_von_mises}};
      }
    return figures;
  }

  /** The JSON of a run. Collective. */
  template <int dim>
  nlohmann::ordered_json
  elastic_report(const ElasticProblem<dim>          &problem,
                 const Estimate<ElasticResult<dim>> &outcome,
                 const double                        mesh_seconds)
  {
    nlohmann::ordered_json report =
      report_of(outcome, mesh_seconds,
                [&](const ElasticResult<dim> &result) { return elastic_figures(problem, result); });
    if (dim == 2)
      report["model"] = problem.young.entries.empty() ?
                          "plane, as --stiffness says, with sigma_zz taken as 0" :
                        outcome.values.plane == Plane::stress ? "plane stress" :
                                                                "plane strain";
    report["max_displacement_at"] = list_of(outcome.values.max_displacement_at);
    report["max_von_mises_at"]    = list_of(outcome.values.max_von_mises_at);
    for (std::size_t p = 0; p < problem.probes.size(); ++p)
      report["probes"][p]["point"] = list_of(problem.probes[p]);
    for (const auto &[name, group] : outcome.values.groups)
      report["groups"][name]["max_von_mises_at"] = list_of(group.max_von_mises_at);
    return report;
  }

  /** Add the figures of that JSON to a summary. */
  inline void
  summarize_elasticity(const nlohmann::ordered_json &result, Summary &summary)
  {
    using Path = Summary::Path;
    summary.add_row("Displacement", Path("/max_displacement"),
                    ", greatest at " + describe_point(result["max_displacement_at"]));
    summary.add_row("Von Mises", Path("/max_von_mises"),
                    ", greatest at " + describe_point(result["max_von_mises_at"]));
    if (result.contains("thermal"))
      summary.add_line(concatenate("Temperature  ", result["thermal"]["u_min"].get<double>(),
                                   " to ", result["thermal"]["u_max"].get<double>()));
    const auto add_supports = [&](const std::string &heading, const Path &path) {
      summary.add_heading(heading);
      for (const auto &reaction : result["reactions"].items())
        summary.add_row("  " + reaction.key(), path / reaction.key());
    };
    if (!result["reactions"].empty())
      {
        add_supports("Reaction of", Path("/reactions"));
        summary.add_row("Net reaction", Path("/net_reaction"), " (minus the applied load)");
        add_supports("Moment about the origin of", Path("/reaction_moments"));
      }
    const std::vector<std::string> components =
      result["dim"] == 2 ? std::vector<std::string>{"xx", "yy", "xy"} :
                           std::vector<std::string>{"xx", "yy", "zz", "yz", "xz", "xy"};
    for (std::size_t p = 0; p < result["probes"].size(); ++p)
      {
        const Path path = Path("/probes") / p;
        summary.add_heading("At " + describe_point(result["probes"][p]["point"]));
        summary.add_row("  u", path / "displacement");
        for (std::size_t i = 0; i < components.size(); ++i)
          summary.add_row("  stress " + components[i], path / "stress" / i);
        summary.add_row("  von Mises", path / "von_mises");
      }
    for (const auto &group : result["groups"].items())
      {
        const Path path = Path("/groups") / group.key();
        summary.add_heading("On " + group.key());
        summary.add_row("  measure", path / "measure");
        summary.add_row("  mean u", path / "displacement");
        summary.add_row("Greatest von Mises stress on " + group.key() + "  ",
                        path / "max_von_mises",
                        ", at " + describe_point(group.value()["max_von_mises_at"]));
      }
  }
} // namespace DoGIP::applications

#endif

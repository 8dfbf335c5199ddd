#include "common/options/material_settings.h"
#include "common/options/problem_settings.h"
#include "common/reports/modal_report.h"
#include "common/reports/summary.h"
#include "elasticity/thermal_step.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The options of dogip-elasticity. */
    struct ElasticSettings : ProblemSettings
    {
      MaterialSettings         material;
      std::vector<std::string> force, displacement, traction, pressure, expansion, temperature,
        density;
      std::string thermal;
      double      reference_temperature = 0;
    };

    template <int dim>
    ElasticProblem<dim>
    read_problem(const ElasticSettings      &settings,
                 const Mesh<dim>            &mesh,
                 const std::optional<Image> &image)
    {
      EntryParser<dim>    parser(mesh, settings.interface.level_set, image);
      ElasticProblem<dim> problem = settings.material.read(parser);
      problem.probes              = settings.read_probes<dim>();
      problem.reports             = settings.reports;
      parser.read(problem.density, settings.density, Place::cells);
      parser.read(problem.force, settings.force, Place::cells);
      parser.read(problem.displacement, settings.displacement, Place::boundary);
      parser.read(problem.traction, settings.traction, Place::boundary);
      parser.read(problem.pressure, settings.pressure, Place::boundary);
      parser.read(problem.expansion, settings.expansion, Place::cells);
      parser.read(problem.temperature, settings.temperature, Place::cells);
      problem.reference_temperature = settings.reference_temperature;
      parser.warn_if_unused();
      return problem;
    }

    /** The numbers of a result, or their errors, under their JSON keys. */
    template <int dim>
    nlohmann::ordered_json
    figures_of(const ElasticProblem<dim> &problem, const ElasticResult<dim> &result)
    {
      nlohmann::ordered_json figures = integral_figures(result);
      figures.update({{"max_von_mises", result.max_von_mises},
                      {"reactions", nlohmann::ordered_json::object()},
                      {"probes", nlohmann::ordered_json::array()},
                      {"groups", nlohmann::ordered_json::object()}});
      for (const auto &support : problem.displacement.entries)
        figures["reactions"][support.group] = list_of(result.reactions.at(support.group));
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

    /** Solve the problem, write its output, and return the JSON of the run. */
    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim>            &mesh,
             const ElasticSettings      &settings,
             const Inputs               &inputs,
             std::optional<ThermalStep> &thermal)
    {
      ElasticProblem<dim> problem = read_problem(settings, mesh, inputs.image);
      if (thermal)
        problem.temperature_on = thermal->temperature_on(mesh);
      if (settings.n_modes > 0)
        return modal_report(settings.run(ModalProblem<dim>{problem, settings.n_modes}, mesh),
                            inputs.seconds);
      const auto             outcome = settings.run(problem, mesh);
      nlohmann::ordered_json report =
        report_of(outcome, inputs.seconds,
                  [&](const ElasticResult<dim> &result) { return figures_of(problem, result); });
      if (dim == 2)
        report["model"] = problem.young.entries.empty() ?
                            "plane, as --stiffness says, with sigma_zz taken as 0" :
                          outcome.values.plane == Plane::stress ? "plane stress" :
                                                                  "plane strain";
      report["max_von_mises_at"] = list_of(outcome.values.max_von_mises_at);
      for (std::size_t p = 0; p < problem.probes.size(); ++p)
        report["probes"][p]["point"] = list_of(problem.probes[p]);
      for (const auto &[name, group] : outcome.values.groups)
        report["groups"][name]["max_von_mises_at"] = list_of(group.max_von_mises_at);
      if (thermal)
        thermal->add_to(report);
      return report;
    }

    void
    summarize(const nlohmann::ordered_json &result, Summary &summary)
    {
      using Path = Summary::Path;
      summary.add_row("Von Mises", Path("/max_von_mises"),
                      " at most, at " + describe_point(result["max_von_mises_at"]));
      if (result.contains("thermal"))
        summary.add_line(concatenate("Temperature  ", result["thermal"]["u_min"].get<double>(),
                                     " to ", result["thermal"]["u_max"].get<double>()));
      if (!result["reactions"].empty())
        summary.add_heading("Reaction of");
      for (const auto &reaction : result["reactions"].items())
        summary.add_row("  " + reaction.key(), Path("/reactions") / reaction.key());
      for (std::size_t p = 0; p < result["probes"].size(); ++p)
        {
          summary.add_heading("At " + describe_point(result["probes"][p]["point"]));
          summary.add_row("  u", Path("/probes") / p / "displacement");
          summary.add_row("  stress", Path("/probes") / p / "stress");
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

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-elasticity",
        "Solves -div(stress) = f for a linear elastic body of triangles or tetrahedra.\n\n"
        "EXPR and each component is a formula in x, y and z. WHERE is a material's number or "
        "name,\n"
        "'inside' or 'outside'. TAG is a boundary's number or name, or 'all'. Options with WHERE "
        "or\n"
        "TAG may repeat. Stresses have the order xx, yy, xy in 2D and xx, yy, zz, yz, xz, xy in "
        "3D.",
        "  dogip-elasticity --mesh cube:8 --young 210e9 --poisson 0.3 --displacement \"0: 0; 0; "
        "0\" \\\n"
        "      --traction \"1: 0; 0; -1e6\" --probe \"1; 0.5; 0.5\" --output u.vtu\n"
        "  mpirun -n 2 dogip-elasticity bracket.prm --degree 3 --json\n");
      ElasticSettings settings;
      settings.add_mesh_options(options);
      options.begin_group("Material");
      settings.material.add_to(options);
      options.add("density", settings.density, "\"[WHERE:] EXPR\"", "The mass per volume");
      options.begin_group("Supports and loads");
      options.add("force", settings.force, "\"[WHERE:] FX; FY[; FZ]\"", "The force per volume");
      options.add("displacement", settings.displacement, "\"TAG: UX; UY[; UZ]\"",
                  "A support; a component may be 'free'");
      options.add("traction", settings.traction, "\"TAG: TX; TY[; TZ]\"", "A force per area");
      options.add("pressure", settings.pressure, "\"TAG: EXPR\"",
                  "A pressure, which pushes on the body if it is positive");
      options.begin_group("Thermal stress");
      options.add("expansion", settings.expansion, "\"[WHERE:] EXPR\"",
                  "The coefficient of thermal expansion");
      options.add("temperature", settings.temperature, "\"[WHERE:] EXPR\"", "The temperature");
      options.add_path(
        "thermal", settings.thermal,
        "Instead: a parameter file of dogip-solve, whose problem is solved on this mesh first");
      options.add("reference-temperature", settings.reference_temperature,
                  "The temperature at which the body has no stress (default 0)");
      settings.add_other_options(options);
      if (!options.parse(argc, argv))
        return;
      settings.take_note_of(options);
      if (settings.info)
        return settings.print_info();
      settings.material.check();
      std::optional<ThermalStep>            thermal;
      std::vector<std::vector<std::string>> conditions;
      if (!settings.thermal.empty())
        conditions = thermal.emplace(settings.thermal, settings).settings.conditions();
      conditions.insert(conditions.end(),
                        {settings.displacement, settings.traction, settings.pressure});
      const Inputs                 inputs = settings.read_inputs(conditions, true);
      const nlohmann::ordered_json result = std::visit(
        [&](const auto &mesh) { return solve_on(mesh, settings, inputs, thermal); }, inputs.mesh);
      print_report(result, settings.json, settings.n_modes > 0 ? summarize_modes : summarize);
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

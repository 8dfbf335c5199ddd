#include "common/options/problem_settings.h"
#include "common/reports/run_report.h"
#include "common/reports/summary.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The options of dogip-solve. */
    struct HeatSettings : ProblemSettings
    {
      std::vector<std::string> diffusion, reaction, source, dirichlet, neumann, robin;
    };

    template <int dim>
    HeatProblem<dim>
    read_problem(const HeatSettings         &settings,
                 const Mesh<dim>            &mesh,
                 const std::optional<Image> &image)
    {
      EntryParser<dim> parser(mesh, settings.interface.level_set, image);
      HeatProblem<dim> problem;
      problem.inside  = parser.inside;
      problem.probes  = settings.read_probes<dim>();
      problem.reports = settings.reports;
      parser.read(problem.diffusion, settings.diffusion, Place::cells);
      parser.read(problem.reaction, settings.reaction, Place::cells);
      parser.read(problem.source, settings.source, Place::cells);
      parser.read(problem.dirichlet, settings.dirichlet, Place::boundary);
      parser.read(problem.neumann, settings.neumann, Place::boundary);
      parser.read(problem.robin, settings.robin, Place::boundary);
      parser.warn_if_unused();
      return problem;
    }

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

    /** Solve the problem, write its output, and return the JSON of the run. */
    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim> &mesh, const HeatSettings &settings, const Inputs &inputs)
    {
      const HeatProblem<dim> problem = read_problem(settings, mesh, inputs.image);
      nlohmann::ordered_json report =
        report_of(settings.run(problem, mesh), inputs.seconds,
                  [&](const HeatResult<dim> &result) { return figures_of(problem, result); });
      for (std::size_t p = 0; p < problem.probes.size(); ++p)
        report["probes"][p]["point"] = list_of(problem.probes[p]);
      return report;
    }

    void
    summarize(const nlohmann::ordered_json &result, Summary &summary)
    {
      using Path = Summary::Path;
      summary.add_row("Least u", Path("/u_min"));
      summary.add_row("Greatest u", Path("/u_max"));
      if (!result["fluxes"].empty())
        {
          summary.add_heading("Inflow through");
          for (const auto &flux : result["fluxes"].items())
            summary.add_row("  " + flux.key(), Path("/fluxes") / flux.key());
          summary.add_row("Net inflow", Path("/net_flux"));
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
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-solve",
        "Solves -div(M grad u) + c u = f on triangles or tetrahedra, with u = g or M grad u . n = "
        "h\n"
        "or convection on tagged faces, and zero flux on the rest.\n\n"
        "EXPR is a formula in x, y and z. WHERE is a material's number or name, 'inside' or "
        "'outside'.\n"
        "TAG is a boundary's number or name, or 'all'. Options with WHERE or TAG may repeat.",
        "  dogip-solve --mesh cube:16 --degree 3 --source 1 --dirichlet \"all: 0\" --output u.vtu\n"
        "  mpirun -n 2 dogip-solve --mesh part.msh --diffusion \"steel: 50\" --diffusion \"copper: "
        "400\" \\\n"
        "      --dirichlet \"cold: 20\" --neumann \"hot: 1e5\" --json\n"
        "  dogip-solve problem.prm --degree 4\n");
      HeatSettings settings;
      settings.add_mesh_options(options);
      options.add("diffusion", settings.diffusion, "\"[WHERE:] EXPR\"",
                  "M: a scalar, or all components by rows with ';' between (default 1)");
      options.add("reaction", settings.reaction, "\"[WHERE:] EXPR\"", "c (default 0)");
      options.add("source", settings.source, "\"[WHERE:] EXPR\"", "f (default 0)");
      options.add("dirichlet", settings.dirichlet, "\"TAG: EXPR\"", "g");
      options.add("neumann", settings.neumann, "\"TAG: EXPR\"", "h");
      options.add("robin", settings.robin, "\"TAG: H; AMBIENT\"",
                  "Convection: M grad u . n = H (AMBIENT - u), with H >= 0");
      settings.add_other_options(options);
      if (!options.parse(argc, argv))
        return;

      settings.take_note_of(options);
      if (settings.info)
        return settings.print_info();
      const Inputs inputs =
        settings.read_inputs({settings.dirichlet, settings.neumann, settings.robin}, false);
      const nlohmann::ordered_json result =
        std::visit([&](const auto &mesh) { return solve_on(mesh, settings, inputs); }, inputs.mesh);
      print_report(result, settings.json, summarize);
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

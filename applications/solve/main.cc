#include <dogip/drivers/steady.h>

#include "common/options/problem_settings.h"
#include "common/reports/run_report.h"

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
      problem.inside = parser.inside;
      problem.probes = settings.read_probes<dim>();
      parser.read(problem.diffusion, settings.diffusion, Place::cells);
      parser.read(problem.reaction, settings.reaction, Place::cells);
      parser.read(problem.source, settings.source, Place::cells);
      parser.read(problem.dirichlet, settings.dirichlet, Place::boundary);
      parser.read(problem.neumann, settings.neumann, Place::boundary);
      parser.read(problem.robin, settings.robin, Place::boundary);
      parser.warn_if_unused();
      return problem;
    }

    /** Solve the problem, write its output, and return its figures under their JSON keys. */
    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim> &mesh, const HeatSettings &settings, const Inputs &inputs)
    {
      const HeatProblem<dim> problem = read_problem(settings, mesh, inputs.image);
      const HeatResult<dim>  result  = solve(problem, mesh, settings.problem_options());
      settings.write_output(result);

      nlohmann::ordered_json figures = run_figures(result, problem.probes, inputs.seconds);
      figures.update({{"u_min", result.u_min},
                      {"u_max", result.u_max},
                      {"fluxes", nlohmann::ordered_json::object()},
                      {"net_flux", result.net_flux}});
      const auto add_fluxes = [&](const auto &condition) {
        for (const auto &entry : condition.entries)
          figures["fluxes"][entry.group] = result.fluxes.at(entry.group);
      };
      add_fluxes(problem.dirichlet);
      add_fluxes(problem.neumann);
      add_fluxes(problem.robin);
      for (std::size_t p = 0; p < result.probes.size(); ++p)
        figures["probes"][p].update(
          {{"u", result.probes[p].u}, {"flux", list_of(result.probes[p].flux)}});
      return figures;
    }

    std::string
    summary(const nlohmann::ordered_json &result)
    {
      std::string text = describe_run(result) + table_row("Least u", result["u_min"]) +
                         table_row("Greatest u", result["u_max"]);
      if (!result["fluxes"].empty())
        {
          text += "\n\nInflow through";
          for (const auto &[tag, flux] : result["fluxes"].items())
            text += table_row("  " + tag, flux);
          text += table_row("Net inflow", result["net_flux"]);
        }
      text += result["probes"].empty() ? "" : "\n\nu at";
      for (const auto &probe : result["probes"])
        text += table_row("  " + describe_point(probe["point"]), probe["u"]);
      return text;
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

      if (settings.info)
        return settings.print_info();
      const Inputs inputs =
        settings.read_inputs({settings.dirichlet, settings.neumann, settings.robin}, false);
      const nlohmann::ordered_json result =
        std::visit([&](const auto &mesh) { return solve_on(mesh, settings, inputs); }, inputs.mesh);
      print(settings.json ? json_text(result) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

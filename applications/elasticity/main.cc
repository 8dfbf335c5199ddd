#include <dogip/drivers/steady.h>

#include "common/options/material_settings.h"
#include "common/options/problem_settings.h"
#include "common/reports/run_report.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The options of dogip-elasticity. */
    struct ElasticSettings : ProblemSettings
    {
      MaterialSettings         material;
      std::vector<std::string> force, displacement, traction, pressure;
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
      parser.read(problem.force, settings.force, Place::cells);
      parser.read(problem.displacement, settings.displacement, Place::boundary);
      parser.read(problem.traction, settings.traction, Place::boundary);
      parser.read(problem.pressure, settings.pressure, Place::boundary);
      parser.warn_if_unused();
      return problem;
    }

    /** Solve the problem, write its output, and return its figures under their JSON keys. */
    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim> &mesh, const ElasticSettings &settings, const Inputs &inputs)
    {
      const ElasticProblem<dim> problem = read_problem(settings, mesh, inputs.image);
      const ElasticResult<dim>  result  = solve(problem, mesh, settings.problem_options());
      settings.write_output(result);

      nlohmann::ordered_json figures = run_figures(result, problem.probes, inputs.seconds);
      if (dim == 2)
        figures["model"] = problem.young.entries.empty() ?
                             "plane, as --stiffness says, with sigma_zz taken as 0" :
                           result.plane == Plane::stress ? "plane stress" :
                                                           "plane strain";
      figures.update({{"max_von_mises", result.max_von_mises},
                      {"max_von_mises_at", list_of(result.max_von_mises_at)},
                      {"reactions", nlohmann::ordered_json::object()}});
      for (const auto &support : problem.displacement.entries)
        figures["reactions"][support.group] = list_of(result.reactions.at(support.group));
      for (std::size_t p = 0; p < result.probes.size(); ++p)
        figures["probes"][p].update({{"displacement", list_of(result.probes[p].displacement)},
                                     {"stress", result.probes[p].stress},
                                     {"von_mises", result.probes[p].von_mises}});
      return figures;
    }

    std::string
    summary(const nlohmann::ordered_json &result)
    {
      std::string text = describe_run(result) + table_row("Von Mises", result["max_von_mises"]) +
                         " at most, at " + describe_point(result["max_von_mises_at"]);
      text += result["reactions"].empty() ? "" : "\n\nReaction of";
      for (const auto &[tag, force] : result["reactions"].items())
        text += table_row("  " + tag, force);
      for (const auto &probe : result["probes"])
        text += "\n\nAt " + describe_point(probe["point"]) +
                table_row("  u", probe["displacement"]) + table_row("  stress", probe["stress"]);
      return text;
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
      settings.material.add_to(options);
      options.add("force", settings.force, "\"[WHERE:] FX; FY[; FZ]\"", "The force per volume");
      options.add("displacement", settings.displacement, "\"TAG: UX; UY[; UZ]\"",
                  "A support; a component may be 'free'");
      options.add("traction", settings.traction, "\"TAG: TX; TY[; TZ]\"", "A force per area");
      options.add("pressure", settings.pressure, "\"TAG: EXPR\"",
                  "A pressure, which pushes on the body if it is positive");
      settings.add_other_options(options);
      if (!options.parse(argc, argv))
        return;
      if (settings.info)
        return settings.print_info();
      settings.material.check();
      const Inputs inputs =
        settings.read_inputs({settings.displacement, settings.traction, settings.pressure}, true);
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

#include "common/reports/modal_report.h"
#include "elasticity/elastic_report.h"
#include "elasticity/elastic_settings.h"
#include "elasticity/thermal_step.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Solve the problem or its load cases, write the output, and return the JSON of each. */
    template <int dim>
    Reports
    solve_on(const Mesh<dim>                  &mesh,
             const LoadCases<ElasticSettings> &cases,
             const Inputs                     &inputs,
             std::optional<ThermalStep>       &thermal)
    {
      const ElasticSettings         &settings = cases.front().second;
      EntryParser<dim>               parser(mesh, settings.interface.level_set, inputs.image);
      LoadCases<ElasticProblem<dim>> problems;
      for (const auto &[name, own] : cases)
        if (auto &problem = problems.emplace_back(name, own.read_problem(parser)).second; thermal)
          problem.temperature_on = thermal->temperature_on(mesh);
      parser.warn_if_unused();
      if (settings.n_modes > 0)
        return {{"", modal_report(settings.run_modes(problems, mesh), inputs.seconds)}};

      Reports reports;
      for (const auto &outcome : settings.run_cases(problems, mesh))
        {
          const auto &[name, problem] = problems[reports.size()];
          reports.emplace_back(name, elastic_report(problem, outcome, inputs.seconds));
          if (thermal)
            thermal->add_to(reports.back().second);
        }
      return reports;
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-elasticity",
        "Finds the displacement and the stress of a linear elastic body of triangles or "
        "tetrahedra,\n"
        "or its natural frequencies.\n\n"
        "EXPR and each component is a formula in x, y and z. WHERE is a material's number or "
        "name,\n"
        "'inside' or 'outside'. TAG is a boundary's number or name, or 'all'. Options with WHERE "
        "or\n"
        "TAG may repeat. Stresses have the order xx, yy, xy in 2D and xx, yy, zz, yz, xz, xy in "
        "3D.",
        "  dogip-elasticity --mesh cube:4 --young 210e9 --poisson 0.3 --displacement \"0: 0; 0; "
        "0\" \\\n"
        "      --total-force \"1: 0; 0; -1e6\" --probe \"1; 0.5; 0.5\" --estimate --output u.vtu\n"
        "  dogip-elasticity --mesh cube:4 --young 210e9 --poisson 0.3 --density 7850 --sliding 4 "
        "--modes 6\n");
      ElasticSettings settings;
      settings.add_to(options);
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
      const LoadCases<ElasticSettings> cases =
        options.read_cases(settings, {"displacement", "total-force", "traction", "pressure",
                                      "force", "gravity", "temperature", "reference-temperature"});
      check_derived_paths(settings.output, names_of(cases), settings.mesh);
      for (const auto &[name, own] : cases)
        for (const std::vector<std::string> &entries : own.conditions())
          conditions.push_back(entries);
      const Inputs inputs = settings.read_inputs(conditions, true);
      print_report(
        std::visit([&](const auto &mesh) { return solve_on(mesh, cases, inputs, thermal); },
                   inputs.mesh),
        settings.json, settings.goal.accuracy,
        settings.n_modes > 0 ? summarize_modes : summarize_elasticity);
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

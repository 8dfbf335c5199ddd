#include "common/options/heat_settings.h"
#include "common/reports/heat_report.h"
#include "common/reports/modal_report.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Solve the problem or its load cases, write the output, and return the JSON of each. */
    template <int dim>
    Reports
    solve_on(const Mesh<dim> &mesh, const LoadCases<HeatSettings> &cases, const Inputs &inputs)
    {
      const HeatSettings         &settings = cases.front().second;
      EntryParser<dim>            parser(mesh, settings.interface.level_set, inputs.image);
      LoadCases<HeatProblem<dim>> problems;
      for (const auto &[name, own] : cases)
        problems.emplace_back(name, own.read_problem(parser));
      parser.warn_if_unused();
      if (settings.n_modes > 0)
        return {{"", modal_report(settings.run_modes(problems, mesh), inputs.seconds)}};

      Reports reports;
      if (settings.is_transient())
        {
          const Mesh<dim> body = settings.curved(mesh);
          for (const auto &[name, problem] : problems)
            {
              TimeOptions time = settings.time;
              time.output      = path_for_case(time.output, name);
              const TransientResult<dim> result =
                solve_in_time(problem, body, time, settings.problem_options());
              settings.write_output(result, name);
              reports.emplace_back(name, transient_report(problem, result, inputs.seconds));
            }
          return reports;
        }
      if (!settings.capacity.empty())
        note("--capacity has no effect without --end-time, so this is the steady solution.");
      for (const auto &outcome : settings.run_cases(problems, mesh))
        {
          const auto &[name, problem] = problems[reports.size()];
          reports.emplace_back(name, heat_report(problem, outcome, inputs.seconds));
        }
      return reports;
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-solve",
        "Solves C du/dt - div(M grad u) + c u = f on triangles or tetrahedra, steady or in time.\n"
        "A face without a condition is insulated.\n\n"
        "EXPR is a formula in x, y and z. It may use the solution u, and with --end-time the time "
        "t.\n"
        "WHERE is a material's number or name, 'inside' or 'outside'. TAG is a boundary's number "
        "or\n"
        "name, or 'all'. Options with WHERE or TAG may repeat.",
        "  dogip-solve --mesh cube:8 --source 1 --dirichlet \"all: 0\" --accuracy 1e-3 --output "
        "u.vtu\n"
        "  dogip-solve --mesh cube:4 --diffusion \"50*300/u\" --neumann \"0: 1e3\" --radiation "
        "\"1: 0.9; 300\"\n"
        "  dogip-solve --mesh square:8 --initial 20 --robin \"all: 5; 20\" --end-time 2 \\\n"
        "      --source \"table(t, 0,0, 0.5,100, 1,0)\" --probe \"0.5; 0.5\" --output u.pvd\n");
      HeatSettings settings;
      if (!settings.parse(options, argc, argv))
        return;
      if (settings.info)
        return settings.print_info();
      const LoadCases<HeatSettings> cases = options.read_cases(
        settings, {"source", "power", "dirichlet", "neumann", "heat-flow", "robin", "radiation"});
      for (const std::string &output : {settings.output, settings.time.output})
        check_derived_paths(output, names_of(cases), settings.mesh);
      std::vector<std::vector<std::string>> conditions;
      for (const auto &[name, own] : cases)
        for (const std::vector<std::string> &entries : own.conditions())
          conditions.push_back(entries);
      const Inputs inputs = settings.read_inputs(conditions, false);
      print_report(
        std::visit([&](const auto &mesh) { return solve_on(mesh, cases, inputs); }, inputs.mesh),
        settings.json, settings.goal.accuracy,
        settings.n_modes > 0 ? summarize_modes : summarize_heat);
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

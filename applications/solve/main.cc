#include "common/options/heat_settings.h"
#include "common/reports/heat_report.h"
#include "common/reports/modal_report.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Solve the problem, write its output, and return the JSON of the run. */
    template <int dim>
    nlohmann::ordered_json
    solve_on(const Mesh<dim> &mesh, const HeatSettings &settings, const Inputs &inputs)
    {
      const HeatProblem<dim> problem = settings.read_problem(mesh, inputs.image);
      if (settings.n_modes > 0)
        return modal_report(settings.run(ModalProblem<dim>{problem, settings.n_modes}, mesh),
                            inputs.seconds);
      if (!settings.is_transient())
        {
          if (!settings.capacity.empty())
            note("--capacity has no effect without --end-time, so this is the steady solution.");
          return heat_report(problem, settings.run(problem, mesh), inputs.seconds);
        }
      const TransientResult<dim> result =
        solve_in_time(problem, settings.curved(mesh), settings.time, settings.problem_options());
      settings.write_output(result);
      return transient_report(problem, result, inputs.seconds);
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
      const Inputs                 inputs = settings.read_inputs(settings.conditions(), false);
      const nlohmann::ordered_json result =
        std::visit([&](const auto &mesh) { return solve_on(mesh, settings, inputs); }, inputs.mesh);
      print_report(result, settings.json, settings.n_modes > 0 ? summarize_modes : summarize_heat);
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

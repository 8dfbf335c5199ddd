#include "solve/problem.h"

namespace DoGIP::applications
{
  namespace
  {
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
      Problem problem;
      problem.add_mesh_options(options);
      options.add("diffusion", problem.diffusion, "\"[WHERE:] EXPR\"",
                  "M: a scalar, or all components by rows with ';' between (default 1)");
      options.add("reaction", problem.reaction, "\"[WHERE:] EXPR\"", "c (default 0)");
      options.add("source", problem.source, "\"[WHERE:] EXPR\"", "f (default 0)");
      options.add("dirichlet", problem.dirichlet, "\"TAG: EXPR\"", "g");
      options.add("neumann", problem.neumann, "\"TAG: EXPR\"", "h");
      options.add("robin", problem.robin, "\"TAG: H; AMBIENT\"",
                  "Convection: M grad u . n = H (AMBIENT - u), with H >= 0");
      problem.add_other_options(options);
      if (!options.parse(argc, argv))
        return;

      if (problem.info)
        return problem.print_info();
      const nlohmann::ordered_json result = solve(problem);
      print(problem.json ? json_text(result) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

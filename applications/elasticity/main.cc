#include "elasticity/body.h"

namespace DoGIP::applications
{
  namespace
  {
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
      Body body;
      body.add_mesh_options(options);
      body.material.add_to(options);
      options.add("force", body.force, "\"[WHERE:] FX; FY[; FZ]\"", "The force per volume");
      options.add("displacement", body.displacement, "\"TAG: UX; UY[; UZ]\"",
                  "A support; a component may be 'free'");
      options.add("traction", body.traction, "\"TAG: TX; TY[; TZ]\"", "A force per area");
      options.add("pressure", body.pressure, "\"TAG: EXPR\"",
                  "A pressure, which pushes on the body if it is positive");
      body.add_other_options(options);
      if (!options.parse(argc, argv))
        return;
      if (body.info)
        return body.print_info();
      const nlohmann::ordered_json result = solve(body);
      print(body.json ? json_text(result) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

#include <iomanip>

#include "solve/problem.h"

namespace DoGIP::applications
{
  namespace
  {
    std::string
    summary(const nlohmann::ordered_json &result)
    {
      const auto number = [&](const char *key) {
        return result[key].is_number() ? result[key].get<double>() : INFINITY;
      };
      const auto seconds = [&](const char *key) { return result["seconds"][key].get<double>(); };
      return concatenate(
        std::setprecision(3), "Mesh         ", result["n_cells"],
        result["dim"] == 2 ? " triangles" : " tetrahedra", " on ", result["n_ranks"],
        result["n_ranks"] == 1 ? " rank\n" : " ranks\n", fit_summary(result),
        "Space        degree ", result["degree"], ", ", result["n_dofs"], " DoFs\n",
        "Operator     ", number("operator_bytes") / 1e6, " MB, ", result["simd"].get<std::string>(),
        '\n', "Integration  ", result["n_cut_cells"], " cut cells, estimated error ",
        number("integration_error"), '\n', "Solver       ", result["iterations"],
        " iterations, residual ", number("residual"), ", estimated error ", number("solver_error"),
        '\n', "Seconds      mesh ", seconds("mesh"), ", setup ", seconds("setup"), ", solve ",
        seconds("solve"), "\n\n", std::setprecision(12), "Volume       ", number("volume"),
        "\nEnergy       ", number("energy"), "\nIntegral     ", number("integral"),
        "\nL2 norm      ", number("l2_norm"));
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-solve",
        "Solves -div(M grad u) + c u = f on triangles or tetrahedra, with u = g or M grad u . n = "
        "h\n"
        "on tagged boundaries and zero flux on the rest.\n\n"
        "EXPR is a formula in x, y and z. WHERE is a material's number or name, 'inside' or "
        "'outside'.\n"
        "TAG is a boundary's number or name, or 'all'. Options with WHERE or TAG may repeat.",
        "  dogip-solve --mesh cube:16 --degree 3 --source 1 --dirichlet \"all: 0\" --output u.vtu\n"
        "  mpirun -n 2 dogip-solve --mesh part.msh --diffusion \"steel: 50\" --diffusion \"copper: "
        "400\" \\\n"
        "      --dirichlet \"cold: 20\" --neumann \"hot: 1e5\" --json\n"
        "  dogip-solve problem.prm --degree 4\n");
      Problem problem;
      bool    json = false;
      options.add_path(
        "mesh", problem.mesh,
        "A mesh file, square:N or cube:N (tags 0, 1 for x = 0, 1; 2, 3 for y; 4, 5 for z)");
      options.add("degree", problem.degree, "The polynomial degree: up to 8 in 2D and 6 in 3D");
      options.add("diffusion", problem.diffusion, "\"[WHERE:] EXPR\"",
                  "M: a scalar, or all components by rows with ';' between (default 1)");
      options.add("reaction", problem.reaction, "\"[WHERE:] EXPR\"", "c (default 0)");
      options.add("source", problem.source, "\"[WHERE:] EXPR\"", "f (default 0)");
      options.add("dirichlet", problem.dirichlet, "\"TAG: EXPR\"", "g");
      options.add("neumann", problem.neumann, "\"TAG: EXPR\"", "h");
      problem.interface.add_to(options);
      options.add_path("image", problem.image,
                       "A TIFF or .npy image over the mesh's bounding box, seen by EXPR as 'grey'");
      problem.settings.add_to(options);
      options.add_path("output", problem.output, "A .vtu file for the solution");
      options.add_flag("json", json, "Print one JSON object instead of the summary");
      if (!options.parse(argc, argv))
        return;

      const nlohmann::ordered_json result = solve(problem);
      print(json ? result.dump(2) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

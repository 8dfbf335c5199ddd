#include <iomanip>

#include "homogenize/unit_cell.h"

namespace DoGIP::applications
{
  namespace
  {
    std::string
    summary(const nlohmann::ordered_json &result)
    {
      std::ostringstream text;
      text << std::setprecision(3) << result["n_cells"] << " cells (" << result["n_cut_cells"]
           << " cut), degree " << result["degree"] << ", " << result["n_dofs"] << " DoFs, "
           << result["iterations"] << " iterations, " << result["seconds"].get<double>() << " s\n"
           << fit_summary(result) << std::setprecision(10);
      for (const auto &[key, title] :
           {std::pair("voigt", "Voigt bound"),
            std::pair("upper", "Effective tensor, an upper bound"),
            std::pair("lower", "Lower bound"), std::pair("reuss", "Reuss bound")})
        if (result.contains(key))
          {
            text << '\n' << title << '\n';
            for (const auto &row : result[key])
              {
                for (const double entry : row)
                  text << std::setw(18) << entry;
                text << '\n';
              }
          }
      text << std::setprecision(2) << "\nRelative gap: " << result["gap"].get<double>()
           << (result["n_cells_with_holes"] > 0 ?
                 ". With empty pores the lower bounds are 0, so refine until the upper bound stops "
                 "falling.\n" :
               result.contains("lower") ?
                 ". More --cells or a higher --degree narrow it.\n" :
                 ", to the Reuss bound. In 3D, refine until the upper bound stops falling.\n")
           << "The bounds assume exact weights, whose estimated relative error is "
           << result["integration_error"].get<double>() << " plus rounding.";
      if (result.contains("n_unfitted_cells"))
        text << "\nWith --fit they hold for the fitted shape, which differs slightly from the true "
                "one.";
      return text.str();
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-homogenize",
        "Bounds the effective conductivity of a periodic medium, given as an image with square "
        "voxels\n"
        "or as a formula on the unit square or cube. EXPR is a formula in x, y, z and the voxel's "
        "'grey'.",
        "  dogip-homogenize --image micrograph.tif --diffusion \"if(grey > 127, 10, 1)\"\n"
        "  mpirun -n 2 dogip-homogenize --dim 2 --level-set \"(x-0.5)^2 + (y-0.5)^2 - 0.09\" \\\n"
        "      --diffusion \"inside: 10\" --diffusion \"outside: 1\" --cells 64 --degree 3\n");
      UnitCell cell;
      bool     json = false;
      options.add_path("image", cell.image,
                       "A TIFF or .npy image; its longest side has the length 1");
      options.add("dim", cell.dim, "2 or 3, if there is no image");
      cell.interface.add_to(options);
      options.add(
        "diffusion", cell.diffusion, "\"[WHERE:] EXPR\"",
        "A scalar, or all components by rows with ';' between; WHERE is 'inside' or 'outside'");
      options.add(
        "cells", cell.n_intervals,
        "The intervals along the longest side (default: 64 to 256 in 2D, 16 to 32 in 3D)");
      options.add("degree", cell.degree, "The polynomial degree");
      cell.settings.add_to(options);
      options.add_path("output", cell.output, "A .vtu file for the correctors and the fluxes");
      options.add_flag("json", json, "Print one JSON object instead of the summary");
      if (!options.parse(argc, argv))
        return;
      DOGIP_REQUIRE(cell.n_intervals > 0 || !options.was_given("cells"),
                    "--cells must be positive.");

      const nlohmann::ordered_json result = compute_bounds(cell);
      print(json ? result.dump(2) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

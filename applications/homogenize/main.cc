#include <dogip/results/vtu_output.h>

#include "common/reports/inventory.h"
#include "homogenize/refinement.h"
#include "homogenize/summary.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Check the options, read the image, and fill in the defaults that depend on it. */
    std::optional<Image>
    prepare(UnitCell &cell)
    {
      DOGIP_REQUIRE(!cell.image.path.empty() || cell.dim > 0,
                    "Give an --image, or --dim for a coefficient on the unit square or cube. See "
                    "dogip-homogenize --help.");
      DOGIP_REQUIRE(cell.dim == 0 || cell.dim == 2 || cell.dim == 3,
                    "--dim must be 2 or 3, but is ", cell.dim, '.');
      DOGIP_REQUIRE(!cell.diffusion.empty() || !cell.material.empty(),
                    "--diffusion is required, such as \"if(grey > 127, 10, 1)\" for an image or "
                    "\"inside: 10\" for a level set, or else --young and --poisson.");
      DOGIP_REQUIRE(cell.diffusion.empty() || cell.material.empty(),
                    "Give either --diffusion or an elastic material.");
      DOGIP_REQUIRE(cell.gap == 0 || (cell.material.empty() && cell.bounds == "both"),
                    "--gap needs a lower bound, which a stiffness and --bounds upper do not have.");

      if (!cell.material.empty())
        cell.material.check();
      cell.settings.check();
      if (!cell.output.empty())
        check_output_path(cell.output, MPI_COMM_WORLD);

      const std::optional<Scan> scan = cell.image.read();
      std::optional<Image>      image;
      if (scan)
        std::tie(image, cell.voxel_size) = std::tie(scan->image, scan->voxel_size);
      DOGIP_REQUIRE(!image || cell.dim == 0 || cell.dim == image->dimension(), "--dim is ",
                    cell.dim, ", but the image is ", image->dimension(), "D.");
      cell.dim = image ? image->dimension() : cell.dim;
      cell.n_intervals =
        cell.n_intervals > 0 ? cell.n_intervals : default_intervals(cell.dim, image);
      return image;
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-homogenize",
        "Bounds the effective conductivity or stiffness of a periodic medium, given as an image\n"
        "or as a formula on the unit square or cube. EXPR is a formula in\n"
        "x, y, z and the voxel's 'grey'.",
        "  dogip-homogenize --dim 2 --level-set \"(x-0.5)^2 + (y-0.5)^2 - 0.09\" \\\n"
        "      --diffusion \"inside: 10\" --diffusion \"outside: 1\" --gap 0.01\n"
        "With an image of your own:\n"
        "  mpirun -n 2 dogip-homogenize --image micrograph.tif --diffusion \"if(grey > 127, 10, "
        "1)\"\n");
      UnitCell cell;
      bool     json = false, info = false;
      options.begin_group("Medium");
      cell.image.add_to(options,
                        "A TIFF, PNG, .npy or folder of slices; its longest side has the length 1");
      options.add("dim", cell.dim, "2 or 3, if there is no image");
      cell.interface.add_to(options);
      options.add(
        "diffusion", cell.diffusion, "\"[WHERE:] EXPR\"",
        "A scalar, or all components by rows with ';' between; WHERE is 'inside' or 'outside'");
      cell.material.add_to(options);
      options.begin_group("Accuracy");
      options.add(
        "cells", cell.n_intervals,
        "The intervals along the longest side (default: 64 to 256 in 2D, 16 to 32 in 3D)");
      options.add("degree", cell.degree, "The polynomial degree");
      options.add_choice("bounds", cell.bounds, {"both", "upper"}, "'upper' skips the lower bound");
      options.add("gap", cell.gap,
                  "Raise the cells and the degree until the relative gap is below this");
      options.add(
        "memory-limit", cell.memory_limit,
        "The GB at which --gap stops, for all ranks together (default: 80 % of the machines')");
      options.begin_group("Results");
      options.add_output_path("output", cell.output,
                              "A .vtu file for the correctors and the fluxes");
      options.add_flag("json", json, "Print one JSON object instead of the summary");
      options.add_flag("info", info, "Print what the image holds, and stop");
      options.begin_group("Solver");
      cell.settings.add_to(options);
      if (!options.parse(argc, argv))
        return;
      if (info)
        return print_inventory(std::nullopt, cell.image.read(), json);
      DOGIP_REQUIRE(cell.n_intervals > 0 || !options.was_given("cells"),
                    "--cells must be positive.");

      for (const auto &[name, value] :
           {std::pair("gap", cell.gap), std::pair("memory-limit", cell.memory_limit)})
        DOGIP_REQUIRE(value > 0 || !options.was_given(name), "--", name, " must be positive.");
      const std::optional<Image>   image = prepare(cell);
      const nlohmann::ordered_json result =
        cell.gap > 0 ? refine_to_gap(cell, image) : compute_bounds(cell, image);
      if (const std::string advice = advice_on_gap(result); cell.gap == 0 && !advice.empty())
        warn(advice);
      print(json ? result.dump(2) : summary(result));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}

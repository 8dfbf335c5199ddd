#include "common/options/problem_settings.h"
#include "common/options/load_mesh.h"
#include "common/reports/inventory.h"

namespace DoGIP::applications
{
  namespace
  {
    /** An image is stretched over the mesh, which only one that states its voxels' shape can mind.
     */
    template <int dim>
    void
    warn_if_distorted(const Scan &scan, const dealii::BoundingBox<dim> &box)
    {
      const auto stretch = [&](const unsigned int i) {
        return box.side_length(i) / scan.image.size(i) / scan.voxel_size[i];
      };
      bool is_cubic = true, is_distorted = false;
      for (unsigned int i = 1; i < dim; ++i)
        {
          is_cubic     = is_cubic && scan.voxel_size[i] == scan.voxel_size[0];
          is_distorted = is_distorted || std::abs(stretch(i) / stretch(0) - 1) > 0.01;
        }
      if (!is_cubic && is_distorted)
        warn("The image is stretched over the mesh's bounding box, which changes the shape of its "
             "voxels. Use a mesh with the image's proportions.");
    }

    /** The errors of a first-order mesh are those of the polyhedron that it shows, which is rarely
     * meant where that looks curved. */
    template <int dim>
    void
    warn_if_faceted(const Mesh<dim> &mesh)
    {
      constexpr double least_error = 1e-6;
      if (mesh.geometry_error > least_error && mesh.level_set.empty() && !mesh.is_curved)
        warn("The mesh has flat faces where the part looks curved, and the errors are against that "
             "faceted body. Give the CAD file with --geometry, or a mesh of second order.");
    }
  } // namespace

  void
  ProblemSettings::add_mesh_options(CommandLine &options)
  {
    options.begin_group("Mesh");
    options.add_path(
      "mesh", mesh,
      "A mesh file, square:N or cube:N (tags 0, 1 for x = 0, 1; 2, 3 for y; 4, 5 for z)");
    options.add("material-array", material_array, "NAME",
                "The cell array of a VTK file that holds the materials");
    options.add("degree", degree, "The polynomial degree: up to 8 in 2D and 6 in 3D");
    options.add_flag("info", info, "Print what the mesh and the image hold, and stop");
  }

  void
  ProblemSettings::add_other_options(CommandLine &options)
  {
    options.begin_group("Results");
    options.add("modes", n_modes,
                "Find so many of the lowest modes, in place of the response to the loads");
    options.add("probe", probes, "\"X; Y[; Z]\"", "A point at which to report the solution");
    options.add("report", reports, "GROUP",
                "A material or a tagged face on which to report the solution");
    options.add_output_path("output", output, "A .vtu file for ParaView, or in time a .pvd series");
    options.add_flag("json", json, "Print one JSON object instead of the summary");
    options.begin_group("Accuracy");
    options.add_flag("estimate", wants_estimate,
                     "Give each result its error against the exact solution");
    options.add("accuracy", goal.accuracy,
                "Refine the mesh until those relative errors are below this");
    options.add("max-dofs", goal.max_dofs,
                "Where --accuracy gives up (default: what the memory allows)");
    options.add_path(
      "geometry", geometry,
      "The part's true shape as STEP, IGES or BREP, which the cells are curved to follow");
    options.begin_group("Interfaces and images");
    interface.add_to(options);
    image.add_to(
      options,
      "A TIFF, PNG, .npy or folder of slices over the mesh's bounding box, seen by EXPR as 'grey'");
    options.begin_group("Solver");
    solver.add_to(options);
  }

  void
  ProblemSettings::take_note_of(const CommandLine &options)
  {
    goal.keeps_degree = options.was_given("degree");
    DOGIP_REQUIRE((goal.accuracy > 0 && goal.accuracy < 1) || !options.was_given("accuracy"),
                  "--accuracy must lie between 0 and 1, but is ", goal.accuracy, '.');
    DOGIP_REQUIRE(goal.max_dofs >= 1 || !options.was_given("max-dofs"),
                  "--max-dofs must be at least 1, but is ", goal.max_dofs, '.');
    DOGIP_REQUIRE(goal.accuracy > 0 || !options.was_given("max-dofs"),
                  "--max-dofs needs an --accuracy.");
    DOGIP_REQUIRE(n_modes > 0 || !options.was_given("modes"), "--modes must be at least 1.");
    // The last digits of an eigenvalue cost as much as the first.
    constexpr double modal_tolerance = 1e-7;
    if (n_modes > 0 && !options.was_given("tolerance"))
      solver.tolerance = modal_tolerance;
    for (const char *name : {"tolerance", "integration-tolerance"})
      if (goal.accuracy > 0 && options.was_given(name))
        note(concatenate("--", name, " has no effect, since it follows from --accuracy."));
  }

  void
  ProblemSettings::print_info() const
  {
    print_inventory(mesh_for_inventory(mesh, material_array), image.read(), json);
  }

  Inputs
  ProblemSettings::read_inputs(const std::vector<std::vector<std::string>> &conditions,
                               const bool                                   has_vectors) const
  {
    Stopwatch watch;
    DOGIP_REQUIRE(!mesh.empty(), "--mesh is required: a file, square:N or cube:N. See --help.");
    check_degree(2, degree);
    solver.check();
    if (!output.empty())
      check_output_path(output, MPI_COMM_WORLD);

    const std::optional<Scan> scan = image.read();
    std::vector<std::string>  entries;
    for (const std::vector<std::string> &list : conditions)
      entries.insert(entries.end(), list.begin(), list.end());
    const FitOptions<3> fit =
      interface.options(has_errors() ? std::max(degree, 2U) : degree, entries);
    const AnyMesh loaded = load_mesh(mesh, {degree, solver.preconditioner == "amg", has_vectors},
                                     CellOrder::hilbert, fit, material_array);
    std::visit(
      [&](const auto &own) {
        if (scan)
          warn_if_distorted(*scan, own.bounding_box);
        // Refinement fits the mesh anew, and the errors cover what is left.
        if (goal.accuracy == 0)
          warn_if_unfitted(own, fit);
        if (has_errors() && geometry.empty())
          warn_if_faceted(own);
      },
      loaded);
    return {loaded, scan ? std::optional(scan->image) : std::nullopt, watch.lap()};
  }

  template <int dim>
  std::vector<dealii::Point<dim>>
  ProblemSettings::read_probes() const
  {
    std::vector<dealii::Point<dim>> points;
    for (const std::string &text : probes)
      points.push_back(parse_vector<dim>("probe", text));
    return points;
  }

  template std::vector<dealii::Point<2>>
  ProblemSettings::read_probes() const;
  template std::vector<dealii::Point<3>>
  ProblemSettings::read_probes() const;
} // namespace DoGIP::applications

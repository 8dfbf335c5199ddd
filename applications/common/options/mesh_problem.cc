#include "common/options/mesh_problem.h"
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
  } // namespace

  void
  MeshProblem::add_mesh_options(CommandLine &options)
  {
    options.add_path(
      "mesh", mesh,
      "A mesh file, square:N or cube:N (tags 0, 1 for x = 0, 1; 2, 3 for y; 4, 5 for z)");
    options.add("material-array", material_array, "NAME",
                "The cell array of a VTK file that holds the materials");
    options.add("degree", degree, "The polynomial degree: up to 8 in 2D and 6 in 3D");
  }

  void
  MeshProblem::add_other_options(CommandLine &options)
  {
    options.add("probe", probes, "\"X; Y[; Z]\"", "A point at which to report the solution");
    interface.add_to(options);
    image.add_to(
      options,
      "A TIFF, PNG, .npy or folder of slices over the mesh's bounding box, seen by EXPR as 'grey'");
    settings.add_to(options);
    options.add_output_path("output", output, "A .vtu file for the solution");
    options.add_flag("json", json, "Print one JSON object instead of the summary");
    options.add_flag("info", info, "Print what the mesh and the image hold, and stop");
  }

  void
  MeshProblem::print_info() const
  {
    print_inventory(mesh, material_array, image.read(), json);
  }

  Inputs::Inputs(const MeshProblem                           &problem,
                 const std::vector<std::vector<std::string>> &conditions,
                 const bool                                   has_vectors)
  {
    DOGIP_REQUIRE(!problem.mesh.empty(),
                  "--mesh is required: a file, square:N or cube:N. See --help.");
    check_degree(2, problem.degree);
    problem.settings.check();
    if (!problem.output.empty())
      check_output_path(problem.output, MPI_COMM_WORLD);

    const std::optional<Scan> scan = problem.image.read();
    std::vector<std::string>  entries;
    for (const std::vector<std::string> &list : conditions)
      entries.insert(entries.end(), list.begin(), list.end());
    fit  = problem.interface.options(problem.degree, entries);
    mesh = load_mesh(problem.mesh,
                     {problem.degree, problem.settings.preconditioner == "amg", has_vectors},
                     CellOrder::hilbert, fit, problem.material_array);
    if (!scan)
      return;
    image = scan->image;
    std::visit([&](const auto &read) { warn_if_distorted(*scan, read.bounding_box); }, mesh);
  }

  template <int dim>
  Run<dim>::Run(const MeshProblem &problem, Inputs &inputs, const unsigned int n_components)
    : mesh(std::get<Mesh<dim>>(inputs.mesh))
    , fields(mesh, problem.interface.level_set, inputs.image)
    , dof_handler(*mesh.triangulation)
    , problem(problem)
    , watch(inputs.watch)
    , n_components(n_components)
  {
    fit_figures = report_fit(mesh, inputs.fit);
    for (const std::string &text : problem.probes)
      {
        const std::vector<std::string> parts = split_components("probe", text, dim);
        dealii::Point<dim>            &point = points.emplace_back();
        for (unsigned int i = 0; i < dim; ++i)
          {
            const Expression coordinate(parts[i], "probe");
            DOGIP_REQUIRE(!coordinate.uses_position && !coordinate.uses_grey, "--probe \"", text,
                          "\" must consist of numbers.");
            point[i] = coordinate(dealii::Point<dim>());
          }
      }
  }

  template <int dim>
  void
  Run<dim>::distribute_dofs(const dealii::FiniteElement<dim> &fe)
  {
    fields.warn_if_unused();
    seconds["mesh"] = watch.lap();
    show_progress("Numbering the DoFs");
    DoGIP::distribute_dofs(dof_handler, fe);
  }

  template <int dim>
  void
  Run<dim>::solve(const Operator<dim>                              &matrix,
                  const Coefficient<dim>                           &everywhere,
                  const std::function<IntegrationReport(Vector &)> &compute_rhs)
  {
    const double tolerance = problem.settings.integration_tolerance;
    warn_if_inaccurate(matrix.get_integration_report(), tolerance, "the coefficients");
    if (const std::uint64_t n_places = matrix.get_integration_report().n_thin_barriers;
        n_places > 0)
      warn(concatenate(
        "At about ", n_places,
        " places a layer of the weaker material is too thin for the mesh. Its two sides share DoFs "
        "there, so much of its resistance is lost. Let the mesh follow it, or refine until it is "
        "two cells wide."));
    if (matrix.get_integration_report().n_cells_with_holes > 0)
      material = everywhere;
    probes.emplace(matrix, points, mesh.geometry_error > 0 || !mesh.level_set.empty());
    Vector rhs;
    data = compute_rhs(rhs);
    warn_if_inaccurate(data, tolerance, "the right-hand side");
    if (rhs.linfty_norm() == 0)
      warn("Nothing loads the body, so the solution is zero. Give a load, or a boundary value that "
           "is not zero, on the material.");

    show_progress("Setting up the preconditioner");
    SolverOptions options = problem.settings.solver_options();
    options.max_imbalance =
      std::clamp(10 * data.estimated_error + mesh.geometry_error, options.max_imbalance, 0.05);
    Solver<dim> solver(matrix, options);
    seconds["setup"] = watch.lap();

    report           = solver.solve(solution, rhs);
    seconds["solve"] = watch.lap();
    warn_of_rounding(report);
    if (report.imbalance > SolverOptions().max_imbalance)
      warn(
        concatenate("Where nothing holds the solution, the loads must balance. They miss that by ",
                    report.imbalance,
                    " of their size. The mesh's geometry or the integration can explain so much, "
                    "so this imbalance was removed."));
  }

  template <int dim>
  void
  Run<dim>::write(const std::function<OutputFields<dim>()> &make_fields) const
  {
    if (problem.output.empty())
      return;
    show_progress("Writing " + problem.output);
    OutputFields<dim> output = make_fields();
    output.material          = material;
    write_vtu<dim>(problem.output, *mesh.mapping, dof_handler, output);
  }

  template <int dim>
  nlohmann::ordered_json
  Run<dim>::figures(const Operator<dim> &matrix) const
  {
    namespace MPI = dealii::Utilities::MPI;
    Operator<dim> mass;
    mass.reinit(matrix, {{}, material.empty() ? 1. : material});
    Vector one;
    mass.initialize_dof_vector(one);
    std::vector<double> integrals;
    for (unsigned int c = 0; c < n_components; ++c)
      {
        for (unsigned int i = 0; i < one.locally_owned_size(); ++i)
          one.local_element(i) = i % n_components == c ? 1 : 0;
        integrals.push_back(mass.bilinear_form(one, solution));
      }

    const IntegrationReport weights = matrix.get_integration_report();
    nlohmann::ordered_json  result  = {
        {"dim", dim},
        {"degree", problem.degree},
        {"n_cells", mesh.triangulation->n_global_active_cells()},
        {"n_dofs", dof_handler.n_dofs()},
        {"n_ranks", MPI::n_mpi_processes(MPI_COMM_WORLD)},
        {"volume", mass.bilinear_form(one, one)},
        {"energy", report.energy},
        {"integral", n_components == 1 ? nlohmann::ordered_json(integrals[0]) :
                                         nlohmann::ordered_json(integrals)},
        {"l2_norm", std::sqrt(mass.bilinear_form(solution, solution))},
        {"iterations", report.n_iterations},
        {"residual", report.residual},
        {"solver_error", std::max(report.solution_error, report.energy_error)},
        {"imbalance", report.imbalance},
        {"n_cut_cells", std::max(weights.n_cut_cells, data.n_cut_cells)},
        {"integration_error", std::max(weights.estimated_error, data.estimated_error)},
        {"operator_bytes", MPI::sum(matrix.memory_consumption(), MPI_COMM_WORLD)},
        {"peak_memory_bytes", peak_memory_bytes().first},
        {"largest_rank_bytes", peak_memory_bytes().second},
        {"simd", simd_instruction_set()},
        {"trilinos_back_end", trilinos_back_end()},
        {"seconds", seconds}};
    result.update(fit_figures);
    result["probes"] = nlohmann::ordered_json::array();
    for (const dealii::Point<dim> &point : points)
      result["probes"].push_back({{"point", list_of(point)}});
    return result;
  }

  std::string
  table_row(const std::string &title, const nlohmann::ordered_json &values)
  {
    std::string text = concatenate('\n', std::left, std::setw(12), title);
    for (const auto &value : values)
      text += concatenate(' ', std::left, std::setprecision(values.is_array() ? 7 : 12),
                          std::setw(values.is_array() ? 14 : 0),
                          value.is_number() ? value.get<double>() : INFINITY);
    return text.erase(text.find_last_not_of(' ') + 1);
  }

  std::string
  describe_run(const nlohmann::ordered_json &result)
  {
    const auto number = [&](const char *key) {
      return result[key].is_number() ? result[key].get<double>() : INFINITY;
    };
    const auto seconds = [&](const char *key) { return result["seconds"][key].get<double>(); };
    return concatenate(
      std::setprecision(3), "Mesh         ", result["n_cells"],
      result["dim"] == 2 ? " triangles" : " tetrahedra", " on ", result["n_ranks"],
      result["n_ranks"] == 1 ? " rank\n" : " ranks\n", fit_summary(result),
      result.contains("model") ? "Model        " + result["model"].get<std::string>() +
                                   "; forces and energy are per unit of thickness\n" :
                                 "",
      "Space        degree ", result["degree"], ", ", result["n_dofs"], " DoFs\n", "Operator     ",
      number("operator_bytes") / 1e6, " MB, ", result["simd"].get<std::string>(), '\n',
      "Integration  ", result["n_cut_cells"], " cut cells, estimated error ",
      number("integration_error"), '\n', "Solver       ", result["iterations"],
      " iterations, residual ", number("residual"), ", estimated error ", number("solver_error"),
      '\n', "Seconds      mesh ", seconds("mesh"), ", setup ", seconds("setup"), ", solve ",
      seconds("solve"), '\n', table_row("Volume", result["volume"]),
      table_row("Energy", result["energy"]), table_row("Integral", result["integral"]),
      table_row("L2 norm", result["l2_norm"]));
  }

  template class Run<2>;
  template class Run<3>;
} // namespace DoGIP::applications

#include "homogenize/unit_cell.h"
#include "common/options/limits.h"
#include <dogip/dogip.h>

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    Mesh<dim>
    make_cell_mesh(const UnitCell             &cell,
                   const FitOptions<3>        &fit,
                   const std::optional<Image> &image)
    {
      const std::size_t             longest = longest_side(image);
      std::array<unsigned int, dim> counts;
      dealii::Point<dim>            corner;
      double                        n_cells = n_box_cells(dim, 1);
      // The cells take the voxels' shape, and so can follow them.
      double length = 0;
      for (unsigned int i = 0; i < dim; ++i)
        {
          const double n_voxels = image ? image->size(i) : 1;
          length =
            std::max(length, corner[i] = n_voxels * (cell.voxel_size[i] / cell.voxel_size[0]));
          n_cells *= counts[i] = std::max(1., std::round(n_voxels / longest * cell.n_intervals));
        }
      corner /= length;
      const bool has_vectors = !cell.material.empty() || (dim == 3 && cell.bounds == "both");
      check_size(dim, n_cells, {cell.degree, false, has_vectors});
      return make_box_mesh<dim>(counts, corner, MPI_COMM_WORLD, 0, in_dimension<dim>(fit));
    }

    /** The rows of a matrix with @p n of them, from entry(i, j). */
    template <typename Function>
    std::vector<std::vector<double>>
    rows_of(const unsigned int n, const Function &entry)
    {
      std::vector<std::vector<double>> rows(n, std::vector<double>(n));
      for (unsigned int i = 0; i < n * n; ++i)
        rows[i / n][i % n] = entry(i / n, i % n);
      return rows;
    }

    /** Warn of what went wrong, and add the figures of the solves and the integration. */
    template <typename Result>
    void
    add_reports(const Result &bounds, const double tolerance, nlohmann::ordered_json &result)
    {
      const SolverReport      &solves  = bounds.solver_report;
      const IntegrationReport &weights = bounds.integration_report;
      for (const auto &warnings :
           {warnings_of(weights, tolerance, "the coefficient"), warnings_of(solves)})
        std::for_each(warnings.begin(), warnings.end(), warn);
      result.update({{"iterations", solves.n_iterations},
                     {"residual", solves.residual},
                     {"solver_error", std::max(solves.solution_error, solves.energy_error)},
                     {"n_cut_cells", weights.n_cut_cells},
                     {"n_cells_with_holes", weights.n_cells_with_holes},
                     {"integration_error", weights.estimated_error},
                     {"bounds_hold", !is_inaccurate(weights, tolerance)}});
    }

    template <int dim>
    nlohmann::ordered_json
    bound_conductivity(const UnitCell                &cell,
                       const Mesh<dim>               &mesh,
                       const dealii::DoFHandler<dim> &dof_handler,
                       EntryParser<dim>              &parser)
    {
      HeatProblem<dim> medium;
      medium.inside = parser.inside;
      parser.read(medium.diffusion, cell.diffusion, Place::cells);
      const Coefficient<dim> diffusion = medium.diffusion_on(mesh, show_message);
      parser.warn_if_unused();
      const Homogenization<dim> bounds = homogenize(
        *mesh.mapping, dof_handler, diffusion, cell.settings.operator_options(),
        cell.settings.solver_options(), cell.bounds == "upper" ? Bounds::upper : Bounds::both);
      if (!cell.output.empty())
        {
          OutputFields<dim> fields;
          if (bounds.integration_report.n_cells_with_holes > 0)
            fields.material = Coefficients<dim>{diffusion}.material();
          for (unsigned int i = 0; i < dim; ++i)
            {
              fields.functions[concatenate("corrector_", "xyz"[i])] = &bounds.correctors[i];
              fields.cell_vectors[concatenate("flux_", "xyz"[i])]   = bounds.fluxes[i];
            }
          write_vtu(cell.output, *mesh.mapping, dof_handler, fields);
        }
      const auto rows = [](const dealii::SymmetricTensor<2, dim> &tensor) {
        return rows_of(dim,
                       [&](const unsigned int i, const unsigned int j) { return tensor[i][j]; });
      };
      nlohmann::ordered_json result = {{"upper", rows(bounds.upper)}};
      if (bounds.lower)
        result["lower"] = rows(*bounds.lower);
      result.update({{"voigt", rows(bounds.voigt)},
                     {"reuss", rows(bounds.reuss)},
                     {"n_dofs", dof_handler.n_dofs()}});
      add_reports(bounds, cell.settings.integration_tolerance, result);
      return result;
    }

    template <int dim>
    nlohmann::ordered_json
    bound_stiffness(const UnitCell                &cell,
                    const Mesh<dim>               &mesh,
                    const dealii::DoFHandler<dim> &dof_handler,
                    EntryParser<dim>              &parser)
    {
      const ElasticMaterial<dim> material =
        cell.material.read(parser).material_on(mesh, show_message);
      parser.warn_if_unused();
      const EffectiveStiffness<dim> bounds =
        homogenize_stiffness(*mesh.mapping, dof_handler, material, cell.settings.operator_options(),
                             cell.settings.solver_options());
      const std::vector<std::string> strains = strain_names(dim);
      if (!cell.output.empty())
        {
          OutputFields<dim> fields;
          if (bounds.integration_report.n_cells_with_holes > 0)
            fields.material = material.material();
          for (std::size_t i = 0; i < strains.size(); ++i)
            fields.vector_functions["corrector_" + strains[i]] = &bounds.correctors[i];
          write_vtu(cell.output, *mesh.mapping, dof_handler, fields);
        }
      const auto rows = [&](const VoigtMatrix<dim> &matrix) {
        return rows_of(strains.size(), [&](const unsigned int i, const unsigned int j) {
          return matrix[i * strains.size() + j];
        });
      };
      nlohmann::ordered_json result = {{"upper", rows(bounds.upper)},
                                       {"voigt", rows(bounds.voigt)},
                                       {"reuss", rows(bounds.reuss)},
                                       {"n_dofs", dim * dof_handler.n_dofs()}};
      add_reports(bounds, cell.settings.integration_tolerance, result);
      return result;
    }

    template <int dim>
    nlohmann::ordered_json
    compute_in(const UnitCell &cell, const std::optional<Image> &image)
    {
      Stopwatch     watch;
      FitOptions<3> fit = cell.interface.options(cell.degree);
      for (unsigned int axis = 0; axis < dim; ++axis)
        fit.periodic_axes.insert(axis);
      const Mesh<dim> mesh = make_cell_mesh<dim>(cell, fit, image);
      warn_if_unfitted(mesh, fit);
      EntryParser<dim>        parser(mesh, cell.interface.level_set, image);
      dealii::DoFHandler<dim> dof_handler(*mesh.triangulation);
      distribute_dofs(dof_handler, FE_SimplexLagrange<dim>(cell.degree));

      nlohmann::ordered_json result =
        (cell.material.empty() ? bound_conductivity<dim> :
                                 bound_stiffness<dim>)(cell, mesh, dof_handler, parser);
      result.update({{"gap", gap_of(result)},
                     {"dim", dim},
                     {"degree", cell.degree},
                     {"cells", cell.n_intervals},
                     {"n_cells", mesh.triangulation->n_global_active_cells()},
                     {"peak_memory_bytes", peak_memory_bytes().first},
                     {"seconds", watch.lap()}});
      result.update(fit_figures(mesh));
      return result;
    }
  } // namespace

  unsigned int
  default_intervals(const unsigned int dim, const std::optional<Image> &image)
  {
    // A mesh that follows the voxels is far more accurate, so small images get one.
    const std::size_t least = dim == 2 ? 64 : 16, most = dim == 2 ? 256 : 32,
                      n_voxels = longest_side(image);
    return n_voxels > most ? most : (least + n_voxels - 1) / n_voxels * n_voxels;
  }

  double
  gap_of(const nlohmann::ordered_json &result)
  {
    const nlohmann::ordered_json &upper = result["upper"],
                                 &lower = result[result.contains("lower") ? "lower" : "reuss"];
    double difference = 0, size = 0;
    for (std::size_t i = 0; i < upper.size(); ++i)
      for (std::size_t j = 0; j < upper.size(); ++j)
        {
          difference =
            std::hypot(difference, upper[i][j].get<double>() - lower[i][j].get<double>());
          size = std::hypot(size, upper[i][j].get<double>());
        }
    return size > 0 ? difference / size : 0;
  }

  double
  widest_gap(const nlohmann::ordered_json &result)
  {
    double widest = gap_of(result);
    for (std::size_t i = 0; i < result["upper"].size(); ++i)
      if (const double upper = result["upper"][i][i]; upper > 0)
        widest = std::max(widest, 1 - result["lower"][i][i].get<double>() / upper);
    return widest;
  }

  nlohmann::ordered_json
  compute_bounds(const UnitCell &cell, const std::optional<Image> &image)
  {
    return cell.dim == 2 ? compute_in<2>(cell, image) : compute_in<3>(cell, image);
  }
} // namespace DoGIP::applications

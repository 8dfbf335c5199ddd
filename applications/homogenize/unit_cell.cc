#include "homogenize/unit_cell.h"

#include <dogip/dogip.h>

#include "common/expression_fields.h"
#include "common/limits.h"

namespace DoGIP::applications
{
  namespace
  {
    /** A mesh that follows the voxels is far more accurate, so small images get one. */
    unsigned int
    default_intervals(const unsigned int dim, const std::size_t n_voxels)
    {
      const std::size_t least = dim == 2 ? 64 : 16, most = dim == 2 ? 256 : 32;
      return n_voxels > most ? most : (least + n_voxels - 1) / n_voxels * n_voxels;
    }

    template <int dim>
    Mesh<dim>
    make_cell_mesh(const UnitCell             &cell,
                   const FitOptions<3>        &fit,
                   const std::optional<Image> &image)
    {
      const std::size_t longest =
        image ? std::max({image->size(0), image->size(1), image->size(2)}) : 1;
      const unsigned int n_intervals =
        cell.n_intervals > 0 ? cell.n_intervals : default_intervals(dim, longest);
      std::array<unsigned int, dim> counts;
      dealii::Point<dim>            corner;
      double                        n_cells = n_box_cells(dim, 1);
      for (unsigned int i = 0; i < dim; ++i)
        {
          corner[i]            = image ? 1. * image->size(i) / longest : 1;
          n_cells *= counts[i] = std::max(1., std::round(corner[i] * n_intervals));
        }
      check_size(dim, cell.degree, n_cells);
      return make_box_mesh<dim>(counts, corner, MPI_COMM_WORLD, 0, in_dimension<dim>(fit));
    }

    template <int dim>
    std::vector<std::array<double, dim>>
    rows_of(const dealii::SymmetricTensor<2, dim> &tensor)
    {
      std::vector<std::array<double, dim>> rows(dim);
      for (unsigned int i = 0; i < dim * dim; ++i)
        rows[i / dim][i % dim] = tensor[i / dim][i % dim];
      return rows;
    }

    template <int dim>
    nlohmann::ordered_json
    compute_in(const UnitCell &cell, const std::optional<Image> &image)
    {
      Stopwatch     watch;
      FitOptions<3> fit = cell.interface.options(cell.degree);
      for (unsigned int axis = 0; axis < dim; ++axis)
        fit.periodic_axes.insert(axis);
      const Mesh<dim>              mesh        = make_cell_mesh<dim>(cell, fit, image);
      const nlohmann::ordered_json fit_figures = report_fit(mesh, fit);
      const ExpressionFields<dim>  expressions(mesh, cell.interface.level_set, image);
      const Coefficient<dim>       diffusion = expressions.in_cells("diffusion", cell.diffusion, 1);
      expressions.warn_if_unused();
      dealii::DoFHandler<dim> dof_handler(*mesh.triangulation);
      distribute_dofs(dof_handler, FE_SimplexLagrange<dim>(cell.degree));
      const Homogenization<dim> bounds =
        homogenize(*mesh.mapping, dof_handler, diffusion, cell.settings.operator_options(),
                   cell.settings.solver_options());
      warn_if_inaccurate(bounds.integration_report, "the coefficient");
      warn_of_rounding(bounds.solver_report);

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

      nlohmann::ordered_json result = {{"upper", rows_of(bounds.upper)}};
      if (bounds.lower)
        result["lower"] = rows_of(*bounds.lower);
      const double size = trace(bounds.upper);
      result.update({{"voigt", rows_of(bounds.voigt)},
                     {"reuss", rows_of(bounds.reuss)},
                     {"gap", ((bounds.upper - bounds.lower.value_or(bounds.reuss)) / size).norm() /
                               (bounds.upper / size).norm()},
                     {"dim", dim},
                     {"degree", cell.degree},
                     {"n_cells", mesh.triangulation->n_global_active_cells()},
                     {"n_dofs", dof_handler.n_dofs()},
                     {"iterations", bounds.solver_report.n_iterations},
                     {"residual", bounds.solver_report.residual},
                     {"solver_error", std::max(bounds.solver_report.solution_error,
                                               bounds.solver_report.energy_error)},
                     {"n_cut_cells", bounds.integration_report.n_cut_cells},
                     {"n_cells_with_holes", bounds.integration_report.n_cells_with_holes},
                     {"integration_error", bounds.integration_report.estimated_error},
                     {"peak_memory_bytes", peak_memory_bytes().first},
                     {"seconds", watch.lap()}});
      result.update(fit_figures);
      return result;
    }
  } // namespace

  nlohmann::ordered_json
  compute_bounds(const UnitCell &cell)
  {
    DOGIP_REQUIRE(!cell.image.empty() || cell.dim > 0,
                  "Give an --image, or --dim for a coefficient on the unit square or cube. See "
                  "dogip-homogenize --help.");
    DOGIP_REQUIRE(cell.dim == 0 || cell.dim == 2 || cell.dim == 3, "--dim must be 2 or 3, but is ",
                  cell.dim, '.');
    DOGIP_REQUIRE(!cell.diffusion.empty(), "--diffusion is required, such as \"if(grey > 127, 10, "
                                           "1)\" for an image or \"inside: 10\" for a level set.");
    cell.settings.check();
    if (!cell.output.empty())
      check_output_path(cell.output, MPI_COMM_WORLD);

    const std::optional<Image> image =
      cell.image.empty() ? std::optional<Image>() : read_image(cell.image, MPI_COMM_WORLD);
    DOGIP_REQUIRE(!image || cell.dim == 0 || cell.dim == image->dimension(), "--dim is ", cell.dim,
                  ", but the image is ", image->dimension(), "D.");
    return (image ? image->dimension() : cell.dim) == 2 ? compute_in<2>(cell, image) :
                                                          compute_in<3>(cell, image);
  }
} // namespace DoGIP::applications

#include "coefficients/coefficient_access.h"
#include "coefficients/inverse_field.h"
#include "homogenization/cell_problems.h"
#include "terms/curl.h"
#include "terms/diffusion.h"
#include <dogip/homogenization/homogenization.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Inverts a tensor of any size without a product that overflows. */
      template <int dim>
      dealii::SymmetricTensor<2, dim>
      scaled_inverse(const dealii::SymmetricTensor<2, dim> &tensor, const bool rotate)
      {
        const dealii::SymmetricTensor<2, dim> unit = tensor / trace(tensor);
        return (rotate ? unit / determinant(unit) : invert(unit)) / trace(tensor);
      }

      template <int dim>
      dealii::SymmetricTensor<2, dim>
      to_tensor(const std::vector<double> &rows)
      {
        dealii::SymmetricTensor<2, dim> tensor;
        for (unsigned int i = 0; i < dim * dim; ++i)
          tensor[i / dim][i % dim] = rows[i];
        return tensor;
      }

      /** The mean of M∇u·e_j on a cell is a_T(u, x_j)/|T|. */
      template <int dim>
      void
      find_fluxes(const CellProblems<dim> &problems, Homogenization<dim> &result)
      {
        const OperatorState<double> &state = *problems.state;
        const CellList              &cells = *state.discretization->cells;
        std::vector<double>          volumes;
        Cell                         cell;
        for (unsigned int c = 0; c < state.layout().n_cells; ++c)
          {
            cells.get(c, cell);
            volumes.push_back(cell.volume());
          }
        for (unsigned int j = 0; j < dim; ++j)
          {
            const DistributedVector<double> coordinate =
              problems.linear_function(problems.gradients[j]);
            result.correctors[j] = problems.potentials[j];
            result.correctors[j] -= coordinate;
            for (unsigned int i = 0; i < dim; ++i)
              {
                const std::vector<double> products = state.cell_operator.cell_products(
                  problems.potentials[i].begin(), coordinate.begin());
                result.fluxes[i].resize(cells.n_active_cells());
                for (unsigned int c = 0; c < products.size(); ++c)
                  result.fluxes[i][cells.active_index(c)][j] = products[c] / volumes[c];
              }
          }
      }

      /** Collective. About the least value of the resistivity, as the cells' centres show it. */
      double
      least_value(const Field &resistivity, const Discretization &discretization)
      {
        double least = HUGE_VAL;
        collectively(discretization.layout->communicator(), [&] {
          Cell cell;
          for (unsigned int c = 0; c < discretization.layout->n_cells; ++c)
            {
              discretization.cells->get(c, cell);
              const Components tensor =
                resistivity.value(cell, cell.position(centroid(3))).components;
              least = std::min({least, tensor[0], tensor[2], tensor[5]});
            }
        });
        return dealii::Utilities::MPI::min(least, discretization.layout->communicator());
      }

      /** The linear vector potentials e_i × x / 2, whose curls are e_i. */
      std::vector<MeanGradient>
      unit_curls()
      {
        std::vector<MeanGradient> gradients(3);
        for (unsigned int i = 0; i < 3; ++i)
          {
            gradients[i][(i + 2) % 3][(i + 1) % 3] = 0.5;
            gradients[i][(i + 1) % 3][(i + 2) % 3] = -0.5;
          }
        return gradients;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Homogenization<dim>
  homogenize(const dealii::Mapping<dim>    &mapping,
             const dealii::DoFHandler<dim> &dof_handler,
             const Coefficient<dim>        &diffusion,
             const OperatorOptions         &operator_options,
             const SolverOptions           &solver_options,
             const Bounds                   bounds)
  {
    using namespace internal;
    const PeriodicCell<dim>                     cell(mapping, dof_handler);
    const std::shared_ptr<const Discretization> nodes = cell.discretize(1);
    std::vector<MeanGradient>                   units(dim);
    for (unsigned int i = 0; i < dim; ++i)
      units[i][0][i] = 1;

    Homogenization<dim>              result;
    std::optional<CellProblems<dim>> problems(
      std::in_place, cell, nodes,
      Terms{{std::make_shared<DiffusionTerm>(CoefficientAccess::field(diffusion))}}, units,
      operator_options);
    IntegrationReport &report = result.integration_report = problems->state->report;
    result.voigt = to_tensor<dim>(problems->mean_energies());
    problems->solve(solver_options, result.solver_report);
    result.upper = to_tensor<dim>(problems->mean_energies());
    find_fluxes<dim>(*problems, result);

    // The inverse of an empty pore is infinite, which leaves only the trivial lower bounds.
    if (bounds == Bounds::both)
      result.lower.emplace();
    if (report.n_cells_with_holes > 0)
      return result;

    // A flux without divergence is a rotated gradient in 2D, and a curl in 3D.
    const FieldPointer resistivity =
      make_inverse_field(CoefficientAccess::field(diffusion), dim == 2);
    const bool has_curls = dim == 3 && bounds == Bounds::both;
    problems.reset();
    if (has_curls)
      problems.emplace(
        cell, cell.discretize(3),
        Terms{{std::make_shared<CurlTerm>(resistivity, least_value(*resistivity, *nodes))}},
        unit_curls(), operator_options);
    else
      problems.emplace(cell, nodes, Terms{{std::make_shared<DiffusionTerm>(resistivity)}}, units,
                       operator_options);
    report.n_inaccurate_cells =
      std::max(report.n_inaccurate_cells, problems->state->report.n_inaccurate_cells);
    report.estimated_error =
      std::max(report.estimated_error, problems->state->report.estimated_error);
    const auto bound = [&] {
      return scaled_inverse(to_tensor<dim>(problems->mean_energies(
                              has_curls ? CurlTerm::n_curl_summands : max_summands)),
                            dim == 2);
    };
    result.reuss = bound();
    if (bounds == Bounds::upper)
      return result;

    // Any potential gives a bound, whose loss is about the square of the residual. At a high
    // contrast the multigrid crawls on the curls, and finer cells gain more than further
    // iterations.
    SolverOptions options = solver_options;
    if (has_curls)
      options.tolerance = std::max(options.tolerance, std::sqrt(options.tolerance) / 10);
    if (has_curls && options.preconditioner == Preconditioner::multigrid)
      options.max_iterations = std::min(options.max_iterations, 100U);
    problems->solve(options, result.solver_report, has_curls);
    result.lower = bound();
    return result;
  }

  template decltype(homogenize<2>) homogenize<2>;
  template decltype(homogenize<3>) homogenize<3>;
} // namespace DoGIP

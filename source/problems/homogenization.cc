#include <dogip/fe/boundary_values.h>
#include <dogip/fe/periodicity.h>
#include <dogip/solvers/homogenization.h>

#include "coefficients/coefficient_access.h"
#include "coefficients/inverse_field.h"
#include "operators/operator_state.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      template <int dim>
      using Functions = std::array<DistributedVector<double>, dim>;

      /** Collective. The functions x_i, less their values at the centre of the box, and its volume.
       */
      template <int dim>
      double
      interpolate_coordinates(const Operator<dim> &matrix, Functions<dim> &coordinates)
      {
        const Discretization &discretization = *OperatorAccess::state(matrix)->discretization;
        const DoFLayout      &layout         = *discretization.layout;
        for (DistributedVector<double> &coordinate : coordinates)
          matrix.initialize_dof_vector(coordinate);
        double volume = 0;
        collectively(layout.communicator(), [&] {
          Cell cell;
          for (unsigned int c = 0; c < layout.n_cells; ++c)
            {
              discretization.cells->get(c, cell);
              if (cell.geometry_degree > layout.basis->degree)
                fail("Homogenisation needs elements of at least the degree of the curved cells, "
                     "which is ",
                     cell.geometry_degree, '.');
              volume += cell.volume();
              for (unsigned int node = 0; node < layout.basis->size(); ++node)
                if (const std::uint32_t dof = layout.dof(layout.index(c, node));
                    dof < layout.n_owned)
                  for (unsigned int i = 0; i < dim; ++i)
                    coordinates[i].local_element(dof) = cell.position(layout.basis->nodes[node])[i];
            }
        });

        namespace MPI     = dealii::Utilities::MPI;
        double box_volume = 1;
        for (DistributedVector<double> &x : coordinates)
          {
            const Interval range = over_all_ranks(
              interval_of(x.begin(), x.end(), [](const double value) { return value; }),
              layout.communicator());
            x.add(-(range.lowest + range.highest) / 2);
            box_volume *= range.length();
          }
        volume = MPI::sum(volume, layout.communicator());
        DOGIP_REQUIRE(std::abs(volume / box_volume - 1) < 1e-7, "The mesh fills only the fraction ",
                      volume / box_volume,
                      " of its box. Mesh the pores too, and give them the coefficient 0.");
        return box_volume;
      }

      template <int dim>
      dealii::SymmetricTensor<2, dim>
      mean_energies(const Operator<dim>  &matrix,
                    const Functions<dim> &functions,
                    const double          volume)
      {
        dealii::SymmetricTensor<2, dim> energies;
        for (unsigned int i = 0; i < dim; ++i)
          for (unsigned int j = 0; j <= i; ++j)
            energies[i][j] = matrix.bilinear_form(functions[i], functions[j]) / volume;
        return energies;
      }

      /** The mean of M∇u·e_j on a cell is a_T(u, x_j)/|T|. */
      template <int dim>
      std::vector<dealii::Tensor<1, dim>>
      cell_fluxes(const Operator<dim>             &matrix,
                  const DistributedVector<double> &potential,
                  const Functions<dim>            &coordinates)
      {
        const OperatorState<double>         &state = *OperatorAccess::state(matrix);
        std::array<std::vector<double>, dim> products;
        for (unsigned int j = 0; j < dim; ++j)
          products[j] =
            state.cell_operator.cell_products(potential.begin(), coordinates[j].begin());
        std::vector<dealii::Tensor<1, dim>> fluxes(state.discretization->cells->n_active_cells());
        Cell                                cell;
        for (unsigned int c = 0; c < state.layout().n_cells; ++c)
          {
            state.discretization->cells->get(c, cell);
            for (unsigned int j = 0; j < dim; ++j)
              fluxes[state.discretization->cells->active_index(c)][j] =
                products[j][c] / cell.volume();
          }
        return fluxes;
      }

      /** Sum the iterations, and keep the worst of the errors. */
      void
      add_report(const SolverReport &report, SolverReport &total)
      {
        total.n_iterations += report.n_iterations;
        for (double SolverReport::*const error :
             {&SolverReport::residual, &SolverReport::solution_error, &SolverReport::energy_error})
          total.*error = std::max(total.*error, report.*error);
        total.reached_rounding_floor |= report.reached_rounding_floor;
        total.is_doubtful |= report.is_doubtful;
      }

      /** Inverts a tensor of any size without a product that overflows. */
      template <int dim>
      dealii::SymmetricTensor<2, dim>
      scaled_inverse(const dealii::SymmetricTensor<2, dim> &tensor, const bool rotate)
      {
        const dealii::SymmetricTensor<2, dim> unit = tensor / trace(tensor);
        return (rotate ? unit / determinant(unit) : invert(unit)) / trace(tensor);
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Homogenization<dim>
  homogenize(const dealii::Mapping<dim>    &mapping,
             const dealii::DoFHandler<dim> &dof_handler,
             const Coefficient<dim>        &diffusion,
             const OperatorOptions         &operator_options,
             const SolverOptions           &solver_options)
  {
    using namespace internal;
    // The potentials x_i + w_i differ only in their jumps across the cell, so they share an
    // operator.
    std::array<dealii::AffineConstraints<double>, dim> constraints;
    for (unsigned int i = 0; i < dim; ++i)
      {
        constraints[i].copy_from(make_constraints(mapping, dof_handler));
        make_periodicity_constraints<dim>(mapping, dof_handler,
                                          dim == 2 ? std::set{0U, 1U} : std::set{0U, 1U, 2U},
                                          constraints[i], dealii::Point<dim>::unit_vector(i));
      }

    // The cell problems always have a solution, even if their data are all rounding errors.
    SolverOptions options = solver_options;
    options.max_imbalance = 1;

    Homogenization<dim> result;
    Functions<dim>      coordinates;
    Operator<dim>       matrix;
    Solver<dim>         solver;
    const auto          solve_cell_problems = [&](Functions<dim> &potentials) {
      solver.initialize(matrix, options);
      // From here CG can only lower the energy, so no result exceeds the mean of the coefficient.
      potentials = coordinates;
      for (unsigned int i = 0; i < dim; ++i)
        {
          DistributedVector<double> rhs;
          matrix.compute_rhs(rhs, {}, constraints[i]);
          add_report(solver.solve(potentials[i], rhs), result.solver_report);
        }
    };

    matrix.reinit(mapping, dof_handler, constraints[0], {diffusion}, operator_options);
    result.integration_report = matrix.get_integration_report();
    const double volume       = interpolate_coordinates<dim>(matrix, coordinates);
    result.voigt              = mean_energies<dim>(matrix, coordinates, volume);
    solve_cell_problems(result.correctors);
    result.upper = mean_energies<dim>(matrix, result.correctors, volume);
    for (unsigned int i = 0; i < dim; ++i)
      {
        result.fluxes[i] = cell_fluxes<dim>(matrix, result.correctors[i], coordinates);
        result.correctors[i] -= coordinates[i];
      }

    // The inverse of an empty pore is infinite, which leaves only the trivial lower bounds.
    if (dim == 2)
      result.lower.emplace();
    IntegrationReport &report = result.integration_report;
    if (report.n_cells_with_holes > 0)
      return result;

    matrix.update_coefficients({CoefficientAccess::wrap<dim>(
      make_inverse_field(CoefficientAccess::field(diffusion), dim == 2))});
    report.n_inaccurate_cells =
      std::max(report.n_inaccurate_cells, matrix.get_integration_report().n_inaccurate_cells);
    report.estimated_error =
      std::max(report.estimated_error, matrix.get_integration_report().estimated_error);
    result.reuss = scaled_inverse(mean_energies<dim>(matrix, coordinates, volume), dim == 2);
    if (dim == 2)
      {
        Functions<dim> stream_functions;
        solve_cell_problems(stream_functions);
        result.lower = scaled_inverse(mean_energies<dim>(matrix, stream_functions, volume), true);
      }
    return result;
  }

  template decltype(homogenize<2>) homogenize<2>;
  template decltype(homogenize<3>) homogenize<3>;
} // namespace DoGIP

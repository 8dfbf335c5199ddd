#include "homogenization/cell_problems.h"
#include "dofs/read_dof_handler.h"
#include <dogip/fe/boundary_values.h>
#include <dogip/fe/periodicity.h>

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. The state of the cell problems' operator. No effective tensor depends on the
     * means of their solutions. */
    std::shared_ptr<const OperatorState<double>>
    make_periodic_state(const std::shared_ptr<const Discretization> &discretization,
                        const Terms                                 &terms,
                        const OperatorOptions                       &options)
    {
      const auto state         = make_state<double>(discretization, terms, options);
      state->needs_exact_means = false;
      return state;
    }
  } // namespace

  template <int dim>
  PeriodicCell<dim>::PeriodicCell(const dealii::Mapping<dim>    &mapping,
                                  const dealii::DoFHandler<dim> &dof_handler)
    : mapping(mapping)
    , dof_handler(dof_handler)
  {
    for (unsigned int i = 0; i < dim; ++i)
      {
        dealii::AffineConstraints<double> constraints = make_constraints(mapping, dof_handler);
        make_periodicity_constraints<dim>(mapping, dof_handler,
                                          dim == 2 ? std::set{0U, 1U} : std::set{0U, 1U, 2U},
                                          constraints, dealii::Point<dim>::unit_vector(i));
        unit_lines[i] = copy_lines(constraints);
      }
  }

  template <int dim>
  std::vector<ConstraintLine>
  PeriodicCell<dim>::lines(const unsigned int n_components, const MeanGradient &gradient) const
  {
    std::vector<ConstraintLine> all;
    for (std::size_t l = 0; l < unit_lines[0].size(); ++l)
      for (unsigned int c = 0; c < n_components; ++c)
        {
          ConstraintLine &line = all.emplace_back(
            ConstraintLine{unit_lines[0][l].dof * n_components + c, unit_lines[0][l].entries, 0});
          for (auto &entry : line.entries)
            entry.first = entry.first * n_components + c;
          for (unsigned int i = 0; i < dim; ++i)
            line.inhomogeneity += gradient[c][i] * unit_lines[i][l].inhomogeneity;
        }
    return all;
  }

  template <int dim>
  std::shared_ptr<const Discretization>
  PeriodicCell<dim>::discretize(const unsigned int n_components) const
  {
    return read_dof_handler(mapping, dof_handler, lines(n_components), n_components);
  }

  template <int dim>
  CellProblems<dim>::CellProblems(const PeriodicCell<dim>                     &cell,
                                  const std::shared_ptr<const Discretization> &discretization,
                                  const Terms                                 &terms,
                                  std::vector<MeanGradient>                    mean_gradients,
                                  const OperatorOptions                       &options)
    : state(make_periodic_state(discretization, terms, options))
    , gradients(std::move(mean_gradients))
    , cell(cell)
    , positions(state->layout().n_owned / state->layout().n_components)
  {
    const DoFLayout &layout = state->layout();
    double           filled = 0;
    collectively(layout.communicator(), [&] {
      Cell geometry;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          discretization->cells->get(c, geometry);
          if (geometry.geometry_degree > layout.basis->degree)
            fail(
              "Homogenisation needs elements of at least the degree of the curved cells, which is ",
              geometry.geometry_degree, '.');
          filled += geometry.volume();
          for (unsigned int node = 0; node < layout.basis->size(); ++node)
            if (const std::uint32_t dof = layout.dof(layout.index(c, node)); dof < layout.n_owned)
              positions[dof / layout.n_components] = geometry.position(layout.basis->nodes[node]);
        }
    });
    for (unsigned int i = 0; i < dim; ++i)
      {
        const Interval range =
          over_all_ranks(extent_of(positions.data(), positions.size(), i), layout.communicator());
        for (Position &position : positions)
          position[i] -= (range.lowest + range.highest) / 2;
        volume *= range.length();
      }
    filled = dealii::Utilities::MPI::sum(filled, layout.communicator());
    DOGIP_REQUIRE(std::abs(filled / volume - 1) < 1e-7, "The mesh fills only the fraction ",
                  filled / volume,
                  " of its box. Mesh the pores too, and give them the coefficient 0.");
    for (const MeanGradient &gradient : gradients)
      potentials.push_back(linear_function(gradient));
  }

  template <int dim>
  DistributedVector<double>
  CellProblems<dim>::linear_function(const MeanGradient &gradient) const
  {
    const DoFLayout          &layout = state->layout();
    DistributedVector<double> function(layout.partitioner);
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      function.local_element(i) =
        dot(gradient[i % layout.n_components], positions[i / layout.n_components]);
    return function;
  }

  template <int dim>
  void
  CellProblems<dim>::solve(SolverOptions options, SolverReport &total, const bool may_stop_early)
  {
    // The cell problems always have a solution, even if their data are all rounding errors.
    options.max_imbalance   = 1;
    const DoFLayout &layout = state->layout();
    Operator<dim>    matrix;
    OperatorAccess::set_state(matrix, state);
    Solver<dim>               solver(matrix, options);
    DistributedVector<double> rhs(layout.partitioner);
    // From the linear functions CG can only lower the energy, so no result exceeds the mean of the
    // coefficient.
    for (std::size_t i = 0; i < gradients.size(); ++i)
      try
        {
          assemble_rhs(*state, {},
                       state->discretization->inhomogeneities_of(
                         cell.lines(layout.n_components, gradients[i])),
                       rhs.begin());
          const SolverReport report = solver.solve(potentials[i], rhs);
          total.n_iterations += report.n_iterations;
          if (may_stop_early)
            continue;
          for (double SolverReport::*const error :
               {&SolverReport::residual, &SolverReport::solution_error,
                &SolverReport::energy_error})
            total.*error = std::max(total.*error, report.*error);
          total.reached_rounding_floor |= report.reached_rounding_floor;
          total.is_doubtful |= report.is_doubtful;
        }
      catch (const ExcNoConvergence &stop)
        {
          if (!may_stop_early)
            throw;
          total.n_iterations += stop.last_step;
        }
  }

  template <int dim>
  std::vector<double>
  CellProblems<dim>::mean_energies(const unsigned int n_summands) const
  {
    const std::size_t   n = potentials.size();
    std::vector<double> energies(n * n), product(state->layout().n_owned);
    for (std::size_t i = 0; i < n; ++i)
      {
        state->cell_operator.apply_plain(product.data(), potentials[i].begin(), Slots::plain,
                                         n_summands);
        for (std::size_t j = 0; j <= i; ++j)
          energies[i * n + j] = energies[j * n + i] =
            std::inner_product(product.begin(), product.end(), potentials[j].begin(), 0.L) / volume;
      }
    dealii::Utilities::MPI::sum(energies, state->layout().communicator(), energies);
    return energies;
  }

  template class PeriodicCell<2>;
  template class PeriodicCell<3>;
  template class CellProblems<2>;
  template class CellProblems<3>;
} // namespace DoGIP::internal

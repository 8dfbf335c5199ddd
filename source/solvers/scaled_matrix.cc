#include "solvers/scaled_matrix.h"

#include "coefficients/basic_fields.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Collective. Where a basis function all but vanishes on the stiff part of a cut cell, its
     * diagonal entry drowns in that cell's rounding errors. Add their size, to keep it positive.
     */
    void
    add_rounding_of_cut_cells(const OperatorState<double> &state, std::vector<double> &diagonal)
    {
      const DoFLayout &layout = state.layout();
      Halo<double>     halo(layout);
      auto             next = state.contrast_cells.begin();
      for_each_stiffness(
        state.cell_operator, [&](const unsigned int cell, const CellStiffness &own) {
          if (next == state.contrast_cells.end() || next->cell != cell)
            return;
          ++next;
          layout.for_each_dof(cell, [&](const CellDoF &entry) {
            halo.at(diagonal.data(), entry.dof) +=
              rounding_of_cell_matrices(layout.basis->degree) * (own.trace() + own.reaction);
          });
        });
      halo.add(diagonal.data(), Slots::resolved);
    }

    /** Collective. See ScaledMatrix::least_stiffness. How little of a cell is filled does not
     * count. */
    double
    least_stiffness_of(const OperatorState<double> &state,
                       const StiffnessRange        &range,
                       const double                 cell_contrast)
    {
      if (state.holes.empty())
        return range.highest > 0 ? range.lowest / range.anisotropy / cell_contrast : 0;
      double lowest = range.highest;
      for_each_stiffness(state.cell_operator,
                         [&](const unsigned int cell, const CellStiffness &own) {
                           if (state.holes.fill(cell) == Fill::all && own.trace() > 0)
                             lowest = std::min(lowest, own.trace());
                         });
      return dealii::Utilities::MPI::min(lowest, state.layout().communicator()) / range.anisotropy;
    }

    /** Collective. See ScaledMatrix::stiffening. */
    std::vector<std::pair<std::uint32_t, double>>
    stiffening_of(const OperatorState<double> &state, const double factor)
    {
      const DoFLayout    &layout = state.layout();
      std::vector<double> shifts(layout.n_owned, 0.);
      Halo<double>        halo(layout);
      LargeArray<double>  diagonals;
      for (unsigned int cell = 0, batch = layout.n_batches(); cell < layout.n_cells; ++cell)
        if (state.holes.fill(cell) == Fill::part)
          {
            if (std::exchange(batch, cell / batch_size) != cell / batch_size)
              state.cell_operator.compute_cell_diagonals(batch, diagonals);
            double largest = 0;
            for (std::size_t row = 0; row < state.cell_operator.n_cell_rows(); ++row)
              largest = std::max(largest, diagonals[row * batch_size + cell % batch_size]);
            layout.for_each_dof(
              cell, [&](const CellDoF &own) { halo.at(shifts.data(), own.dof) += largest; });
          }
      halo.add(shifts.data(), Slots::resolved);

      std::vector<std::pair<std::uint32_t, double>> entries;
      for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
        if (shifts[dof] > 0)
          entries.emplace_back(dof, factor * rounding_of_cell_matrices(layout.basis->degree) *
                                      shifts[dof]);
      return entries;
    }

    /** Collective. The integral of each owned basis function over the material. */
    std::vector<double>
    basis_integrals_of(const OperatorState<double> &state)
    {
      std::vector<double> integrals(state.layout().n_owned);
      if (!state.needs_exact_means && !state.holes.empty())
        {
          for (std::size_t i = 0; i < integrals.size(); ++i)
            integrals[i] = state.holes.has_material_at(i) ? 1 : 0;
          return integrals;
        }
      integrate_load(*state.discretization, state.holes, {make_constant_field(1)}, state.control,
                     Slots::plain, integrals.data(), 0);
      // The components of a node share their basis function.
      for (std::size_t i = 0; i < integrals.size(); ++i)
        integrals[i] = integrals[i - i % state.layout().n_components];
      return integrals;
    }

    /** The position of an owned DoF, for messages. */
    std::string
    place_of(const Discretization &discretization, const std::uint32_t dof)
    {
      const DoFLayout &layout = *discretization.layout;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          if (layout.dof(layout.index(c, node)) == dof - dof % layout.n_components)
            {
              Cell cell;
              discretization.cells->get(c, cell);
              return to_string(cell.position(layout.basis->nodes[node]), cell.dim);
            }
      return concatenate("the DoF ", layout.partitioner->local_to_global(dof));
    }
  } // namespace

  ScaledMatrix::ScaledMatrix(std::shared_ptr<const OperatorState<double>> operator_state,
                             const double                                 cluster_contrast)
    : state(std::move(operator_state))
    , layout(state->layout())
    , cell_operator(state->cell_operator)
    , stiffness(cell_operator)
  {
    DOGIP_REQUIRE(!state->has_negative_factor,
                  "A sum of operators with a negative factor may be indefinite, so it cannot be "
                  "solved with. It serves for products only.");
    collectively(layout.communicator(), [&] { diagonal.resize(layout.n_owned); });
    cell_operator.compute_diagonal(diagonal.data());
    double contrast = 1;
    for (const ContrastCell &cell : state->contrast_cells)
      {
        contrast = std::max(contrast, cell.contrast);
        if (cell.contrast > cluster_contrast && layout.basis->degree > 1)
          ++facts.n_cluster_cells;
      }
    facts.n_cluster_cells =
      dealii::Utilities::MPI::sum(facts.n_cluster_cells, layout.communicator());
    contrast        = dealii::Utilities::MPI::max(contrast, layout.communicator());
    least_stiffness = least_stiffness_of(*state, stiffness, contrast);
    if (contrast > thresholds::drowning_contrast)
      add_rounding_of_cut_cells(*state, diagonal);

    null_space.emplace(layout, cell_operator.weights, diagonal, state->terms.null_modes(),
                       *state->discretization->cells);
    scale_diagonal();
    islands.emplace(cell_operator, stiffness, diagonal);
    if (!state->holes.empty())
      stiffening = stiffening_of(*state, factor);
    if (null_space->size() > 0)
      basis_integrals = basis_integrals_of(*state);

    facts.dim          = layout.basis->dim;
    facts.degree       = layout.basis->degree;
    facts.n_components = layout.n_components;
    facts.n_ranks      = layout.partitioner->n_mpi_processes();
    facts.n_cells      = dealii::Utilities::MPI::sum(1. * layout.n_cells, layout.communicator());
    facts.null_modes   = state->terms.null_modes();
    facts.is_singular  = null_space->size() > 0;
    facts.has_ties =
      dealii::Utilities::MPI::max(layout.has_masters() ? 1 : 0, layout.communicator()) == 1;
    facts.has_holes              = !state->holes.empty();
    facts.has_islands            = !islands->empty();
    facts.contrast_between_cells = stiffness.highest / stiffness.lowest;
    facts.contrast_within_cells  = contrast;
    facts.anisotropy             = stiffness.anisotropy;
    facts.has_mild_anisotropy    = stiffness.has_mild_anisotropy;
    facts.mean_aspect            = stiffness.mean_aspect;
  }

  void
  ScaledMatrix::scale_diagonal()
  {
    Interval range;
    collectively(layout.communicator(), [&] {
      layout.for_owned_free([&](const std::uint32_t dof) {
        if (diagonal[dof] == 0 && !state->holes.has_material_at(dof))
          return void_dofs.push_back(dof);
        range.include(diagonal[dof]);
        if (!std::isfinite(diagonal[dof]))
          fail("The matrix overflows near ", place_of(*state->discretization, dof),
               ". Use other units.");
        if (!(diagonal[dof] > 0))
          fail(state->is_elastic() ? "The stiffness vanishes around " :
                                     "Both diffusion and reaction vanish around ",
               place_of(*state->discretization, dof),
               ", so the solution is not determined there. A hole needs some material around it.");
      });
    });
    range = over_all_ranks(range, layout.communicator());
    if (range.highest > 0)
      {
        factor = 1 / power_of_two_near(std::sqrt(range.lowest) * std::sqrt(range.highest));
        facts.diagonal_contrast = range.highest / range.lowest;
      }
    layout.for_owned_free([&](const std::uint32_t dof) { diagonal[dof] *= factor; });
    for (const std::uint32_t dof : void_dofs)
      diagonal[dof] = 1;
  }

  void
  ScaledMatrix::apply(double *dst, const double *src) const
  {
    cell_operator.apply(dst, src);
    std::transform(dst, dst + layout.n_owned, dst,
                   [&](const double value) { return factor * value; });
    for (const auto &[dof, shift] : stiffening)
      dst[dof] += shift * src[dof];
    null_space->project_residual(dst);
  }

  double
  ScaledMatrix::normalize(LargeArray<double> &residual) const
  {
    const auto scaled = [&](const std::uint32_t i) { return residual[i] / std::sqrt(diagonal[i]); };
    const double size = power_of_two_near(range_of(layout, scaled).magnitude());
    for (double &entry : residual)
      entry /= size;
    return size;
  }
} // namespace DoGIP::internal

#include "solvers/multigrid/bent_weights.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Fill the rows of a batch with bent strains for the cells on which a summand is present.
     * Returns whether all of them have such. */
    bool
    bend_batch(const OperatorState<double> &state,
               const unsigned int           batch,
               const Weights<double>::View &exact,
               CellWeights                 &own,
               std::vector<double>         &rows)
    {
      rows.assign(std::size_t(own.shape.n_entries) * batch_size, 0.);
      Cell cell;
      for (unsigned int lane = 0; lane < batch_size; ++lane)
        if (!exact.vanishes(lane))
          {
            state.discretization->cells->get(batch * batch_size + lane, cell);
            if (!state.terms.in_cells.front()->approximate(cell, own))
              return false;
            for (std::size_t row = 0; row < own.rows.size(); ++row)
              rows[row * batch_size + lane] =
                own.rows[row] * (row < own.shape.n_unscaled ? 1 : state.terms.factor(0));
          }
      return true;
    }
  } // namespace

  std::optional<Weights<double>>
  bent_weights(const OperatorState<double> &state, const Weights<double> &weights)
  {
    std::vector<Operand> operands = weights.operands;
    const unsigned int   n_exact  = operands.size();
    const unsigned int   general =
      std::find(operands.begin(), operands.end(), Operand::displacement_gradients) -
      operands.begin();
    // In a sum of two stiffnesses, the weights are not those of one term.
    const auto &terms = state.terms.in_cells;
    if (general == n_exact || (terms.size() > 1 && terms[1]->null_modes != NullModes::none) ||
        state.discretization->cells->is_linear())
      return std::nullopt;

    operands.push_back(Operand::bent_strains);
    Weights<double>     result(*weights.basis, Form::moment, operands);
    CellWeights         own(result.shapes.back());
    std::vector<double> bent_rows;
    for (unsigned int batch = 0; batch < weights.places.size(); ++batch)
      {
        PerSummand<WeightKind> kinds   = weights.places[batch].kinds;
        const bool             is_bent = kinds[general] == WeightKind::general &&
                             bend_batch(state, batch, weights.view(batch, general), own, bent_rows);
        if (is_bent)
          std::tie(kinds[general], kinds[n_exact]) =
            std::pair(WeightKind::none, WeightKind::constant);
        double *to = result.append(kinds);
        for (unsigned int t = 0; t < n_exact; ++t)
          to = std::copy_n(weights.view(batch, t).rows,
                           weights.shapes[t].n_rows(kinds[t]) * batch_size, to);
        if (is_bent)
          std::copy(bent_rows.begin(), bent_rows.end(), to);
      }
    return result;
  }
} // namespace DoGIP::internal

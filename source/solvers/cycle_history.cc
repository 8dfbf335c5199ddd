#include "solvers/cycle_history.h"

namespace DoGIP::internal
{
  namespace
  {
    std::array<float, 5>
    sizes_of(const ScaledMatrix &matrix, const CellStiffness &cell)
    {
      std::array<float, 5> sizes = {float(matrix.factor * cell.reaction)};
      for (unsigned int vertex = 0; vertex <= cell.dim; ++vertex)
        {
          Barycentric hat{};
          hat[vertex]       = 1;
          sizes[vertex + 1] = matrix.factor * cell.energy(hat);
        }
      return sizes;
    }

    /** Whether a matrix has weak spots that its cycle must know exactly, lest errors hide in them.
     */
    bool
    has_weak_spots(const MatrixFacts &facts)
    {
      return facts.has_islands || facts.n_cluster_cells > 0;
    }
  } // namespace

  CycleHistory::CycleHistory(const ScaledMatrix &matrix, const Plan &plan)
    : small_eigenvalue(plan.small_eigenvalue)
    , cells(matrix.layout.n_cells)
    , facts(matrix.facts)
    , n_null_modes(matrix.null_space->size())
    , setup_iterations(plan.patches != SolverPlan::Patches::none ?
                         thresholds::factor_setup_iterations :
                         thresholds::setup_iterations)
  {
    for_each_stiffness(matrix.cell_operator,
                       [&](const unsigned int cell, const CellStiffness &own) {
                         cells[cell] = sizes_of(matrix, own);
                       });
  }

  std::optional<Interval>
  CycleHistory::drift_of(const ScaledMatrix &matrix) const
  {
    if (is_worn() || has_weak_spots(facts) || has_weak_spots(matrix.facts) ||
        matrix.facts.null_modes != facts.null_modes || matrix.null_space->size() != n_null_modes)
      return std::nullopt;
    // A term that comes or goes on a cell has a ratio of infinity or zero.
    Interval ratios;
    for_each_stiffness(matrix.cell_operator,
                       [&](const unsigned int cell, const CellStiffness &own) {
                         const auto sizes = sizes_of(matrix, own);
                         for (unsigned int i = 0; i < sizes.size(); ++i)
                           if (sizes[i] != 0 || cells[cell][i] != 0)
                             ratios.include(double(sizes[i]) / cells[cell][i]);
                       });
    ratios = over_all_ranks(ratios, matrix.layout.communicator());
    // A tensor can change its shape between those directions.
    const double reshaping = std::max(matrix.facts.anisotropy / facts.anisotropy,
                                      facts.anisotropy / matrix.facts.anisotropy);
    ratios.lowest /= reshaping;
    const bool is_near = ratios.lowest > 0 && std::isfinite(ratios.lowest) &&
                         ratios.highest <= thresholds::max_drift * ratios.lowest;
    return is_near ? std::optional(ratios) : std::nullopt;
  }

  void
  CycleHistory::count_pass(const bool is_kept, const double n_iterations, const double n_digits)
  {
    if (is_kept && fresh_digits > 0)
      lost_iterations =
        std::max(0., lost_iterations + n_iterations - n_digits * fresh_iterations / fresh_digits);
    else
      {
        fresh_iterations += n_iterations;
        fresh_digits += n_digits;
      }
  }
} // namespace DoGIP::internal

#include "solvers/multigrid.h"

#include "solvers/algebraic_multigrid.h"
#include "solvers/coarsening.h"
#include "solvers/smoother.h"
#include "solvers/transfer.h"

namespace DoGIP::internal
{
namespace
{
template <typename Number>
struct Level
{
  Level(const std::shared_ptr<const DoFLayout> &layout, const DoFLayout &coarser, Weights<Number> weights)
    : matrix(layout, std::move(weights)), transfer(*layout, coarser), diagonal(layout->n_owned), solution(layout->partitioner), rhs(layout->partitioner), residual(layout->n_owned) {}

  const CellOperator<Number> matrix;
  const Transfer<Number> transfer;
  std::vector<Number> diagonal;
  std::unique_ptr<Smoother<Number>> smoother;
  DistributedVector<Number> solution, rhs;
  std::vector<Number> residual;
};

template <typename Number>
class Multigrid
{
public:
  Multigrid(const OperatorState<double> &state, LevelLayouts level_layouts, const std::vector<double> &diagonal, const double factor) : layouts(std::move(level_layouts))
  {
    const Weights<double> *weights = &state.cell_operator.weights();
    Weights<double> derived;
    if (weights->form == Form::nodal)
      weights = &(derived = change_form(*weights));

    for (unsigned int l = 0; l + 1 < layouts.size(); ++l)
      {
        Level<Number> &level = *levels.emplace_back(std::make_unique<Level<Number>>(layouts[l], *layouts[l + 1], scaled_weights<Number>(*weights, factor)));
        if (l == 0)
          {
            std::transform(diagonal.begin(), diagonal.end(), level.diagonal.begin(), [&](const double entry) { return factor * entry; });
            layouts[0]->for_owned_constrained([&](const std::uint32_t dof) { level.diagonal[dof] = 1; });
          }
        else
          level.matrix.compute_diagonal(level.diagonal.data());
        if (layouts[l]->partitioner->size() > 0)
          level.smoother = make_smoother(level.matrix, level.diagonal);
        weights = &(derived = lower_degree(*weights, *layouts[l + 1]->basis));
      }
    coarse_solver = std::make_unique<AlgebraicMultigrid>(CellOperator<double>(layouts.back(), std::move(derived)), factor);
    coarse_values.resize(layouts.back()->n_owned);
  }

  void apply(double *dst, const double *src)
  {
    Level<Number> &finest = *levels.front();
    std::copy_n(src, finest.residual.size(), finest.rhs.begin());
    cycle(0);
    std::copy(finest.solution.begin(), finest.solution.end(), dst);
  }

private:
  void cycle(const unsigned int l)
  {
    Level<Number> &level = *levels[l];
    if (!level.smoother)
      return;
    level.smoother->vmult(level.solution, level.rhs);
    // The negative residual can be summed into a copy of the right-hand side in one pass.
    std::transform(level.rhs.begin(), level.rhs.end(), level.residual.begin(), std::negate<>());
    level.matrix.apply_add(level.residual.data(), level.solution.begin());

    const bool is_last = l + 1 == levels.size();
    level.transfer.restrict_to(is_last ? coarse_values.data() : levels[l + 1]->rhs.begin(), level.residual.data());
    if (is_last)
      solve_coarsest();
    else
      cycle(l + 1);
    level.transfer.prolongate_and_subtract(level.solution.begin(), is_last ? coarse_values.data() : levels[l + 1]->solution.begin());
    level.smoother->step(level.solution, level.rhs);
  }

  void solve_coarsest()
  {
    const std::vector<double> rhs(coarse_values.begin(), coarse_values.end());
    std::vector<double> solution(rhs.size());
    coarse_solver->apply(solution.data(), rhs.data());
    std::copy(solution.begin(), solution.end(), coarse_values.begin());
  }

  const LevelLayouts layouts;
  std::vector<std::unique_ptr<Level<Number>>> levels;
  std::unique_ptr<AlgebraicMultigrid> coarse_solver;
  std::vector<Number> coarse_values;
};

template <typename Number>
LinearMap as_linear_map(const OperatorState<double> &state, const LevelLayouts &layouts, const std::vector<double> &diagonal, const double factor)
{
  return [multigrid = std::make_shared<Multigrid<Number>>(state, layouts, diagonal, factor)](double *dst, const double *src) { multigrid->apply(dst, src); };
}
}

LevelLayouts make_level_layouts(const std::shared_ptr<const DoFLayout> &finest)
{
  LevelLayouts layouts = {finest};
  while (layouts.back()->basis->degree > 1)
    layouts.push_back(coarsen(*layouts.back(), layouts.back()->basis->degree / 2));
  return layouts;
}

LinearMap make_multigrid(const OperatorState<double> &state, const LevelLayouts &layouts, const std::vector<double> &diagonal, const double factor, const double spread)
{
  // Rounding in float must stay well below the weakest couplings, and grows with the degree.
  double contrast = spread;
  for (const ContrastCell &cell : state.contrast_cells)
    contrast = std::max(contrast, cell.contrast);
  const bool float_suffices = layouts[0]->basis->degree <= 6 && dealii::Utilities::MPI::max(contrast, layouts[0]->communicator()) < 3000;
  return float_suffices ? as_linear_map<float>(state, layouts, diagonal, factor) : as_linear_map<double>(state, layouts, diagonal, factor);
}
}

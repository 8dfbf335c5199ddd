#include "solvers/multigrid/multigrid.h"

#include "base/collective.h"
#include "solvers/multigrid/algebraic_multigrid.h"
#include "solvers/multigrid/coarsening.h"
#include "solvers/multigrid/smoother.h"
#include "solvers/multigrid/transfer.h"

namespace DoGIP::internal
{
  namespace
  {
    template <typename Number>
    struct Level
    {
      Level(const std::shared_ptr<const DoFLayout> &layout,
            const DoFLayout                        &coarser,
            Weights<Number>                         weights)
        : matrix(layout, std::move(weights))
        , transfer(*layout, coarser)
        , solution(layout->n_owned)
        , rhs(layout->n_owned)
        , residual(layout->n_owned)
      {}

      const CellOperator<Number>        matrix;
      const Transfer<Number>            transfer;
      std::unique_ptr<Smoother<Number>> smoother;
      LargeArray<Number>                solution, rhs, residual;
    };

    template <typename Number>
    class Multigrid
    {
    public:
      Multigrid(const CellOperator<double> &matrix,
                LevelLayouts                level_layouts,
                const MultigridData        &data)
        : layouts(std::move(level_layouts))
      {
        const Weights<double> *weights = &matrix.weights;
        Weights<double>        derived;
        collectively(layouts[0]->communicator(), [&] {
          if (weights->form == Form::nodal)
            weights = &(derived = change_form(*weights));
          // Below degree 3 the product waits for the vectors rather than for the weights.
          if (std::is_same_v<Number, float> && weights->basis->degree > 2)
            weights = &(derived = averaged_weights(*weights));
          for (unsigned int l = 0; l + 1 < layouts.size(); ++l)
            {
              levels.push_back(std::make_unique<Level<Number>>(
                layouts[l], *layouts[l + 1], scaled_weights<Number>(*weights, data.factor)));
              weights = &(derived = lower_degree(*weights, *layouts[l + 1]->basis));
            }
          coarse_values.resize(layouts.back()->n_owned);
        });

        for (const auto &level : levels)
          if (const DoFLayout &layout = level->matrix.layout(); layout.partitioner->size() > 0)
            {
              std::vector<Number> diagonal(layout.n_owned);
              if (level == levels.front())
                std::copy(data.diagonal.begin(), data.diagonal.end(), diagonal.begin());
              else
                level->matrix.compute_diagonal(diagonal.data());
              level->smoother = std::make_unique<Smoother<Number>>(
                level->matrix, diagonal, make_clusters(level->matrix, data), data.is_cautious);
            }
        // With one cycle only, the iterations would creep up with the size of the mesh.
        coarse_solver = std::make_unique<AlgebraicMultigrid>(
          CellOperator<double>(layouts.back(), std::move(derived)), data.factor,
          AlgebraicMultigrid::Options{2, !data.patches.empty(), data.is_cautious, data.cells,
                                      data.is_loose});
      }

      void
      apply(double *dst, const double *src)
      {
        Level<Number> &finest = *levels.front();
        std::copy_n(src, finest.residual.size(), finest.rhs.begin());
        cycle(0);
        std::copy(finest.solution.begin(), finest.solution.end(), dst);
      }

    private:
      static std::unique_ptr<const ClusterSolver>
      make_clusters(const CellOperator<Number> &matrix, const MultigridData &data)
      {
        if constexpr (std::is_same_v<Number, double>)
          if (data.cluster_cells || !data.patches.empty())
            return std::make_unique<ClusterSolver>(
              matrix, data.cluster_cells.value_or(std::vector<unsigned int>()),
              data.patches.dof_lists(matrix.layout()), data.is_cautious);
        return nullptr;
      }

      void
      cycle(const unsigned int l)
      {
        Level<Number> &level = *levels[l];
        if (!level.smoother)
          return;
        level.smoother->smooth(level.solution.data(), level.rhs.data(), true);
        // The negative residual can be summed into a copy of the right-hand side in one pass.
        std::transform(level.rhs.begin(), level.rhs.end(), level.residual.begin(), std::negate<>());
        level.matrix.apply(level.residual.data(), level.solution.data(), false);

        const bool is_last = l + 1 == levels.size();
        level.transfer.restrict_to(is_last ? coarse_values.data() : levels[l + 1]->rhs.data(),
                                   level.residual.data());
        is_last ? solve_coarsest() : cycle(l + 1);
        level.transfer.prolongate_and_subtract(
          level.solution.data(), is_last ? coarse_values.data() : levels[l + 1]->solution.data());
        level.smoother->smooth(level.solution.data(), level.rhs.data(), false);
      }

      void
      solve_coarsest()
      {
        const std::vector<double> rhs(coarse_values.begin(), coarse_values.end());
        std::vector<double>       solution(rhs.size());
        coarse_solver->apply(solution.data(), rhs.data());
        std::copy(solution.begin(), solution.end(), coarse_values.begin());
      }

      const LevelLayouts                          layouts;
      std::vector<std::unique_ptr<Level<Number>>> levels;
      std::unique_ptr<AlgebraicMultigrid>         coarse_solver;
      std::vector<Number>                         coarse_values;
    };

  } // namespace

  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest)
  {
    LevelLayouts layouts = {finest};
    do
      layouts.push_back(coarsen(*layouts.back(), std::max(layouts.back()->basis->degree / 2, 1U)));
    while (layouts.back()->basis->degree > 1);
    return layouts;
  }

  LinearMap
  make_multigrid(const CellOperator<double> &matrix,
                 const LevelLayouts         &layouts,
                 const MultigridData        &data)
  {
    const auto as_linear_map = [](const auto multigrid) -> LinearMap {
      return [multigrid](double *dst, const double *src) { multigrid->apply(dst, src); };
    };
    return data.fits_float && !data.cluster_cells && data.patches.empty() ?
             as_linear_map(std::make_shared<Multigrid<float>>(matrix, layouts, data)) :
             as_linear_map(std::make_shared<Multigrid<double>>(matrix, layouts, data));
  }
} // namespace DoGIP::internal

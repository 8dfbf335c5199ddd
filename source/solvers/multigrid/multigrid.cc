#include "solvers/multigrid/multigrid.h"

#include "base/collective.h"
#include "solvers/multigrid/algebraic_multigrid.h"
#include "solvers/multigrid/bent_weights.h"
#include "solvers/multigrid/coarsening.h"
#include "solvers/multigrid/factorized_level.h"
#include "solvers/multigrid/smoother.h"
#include "solvers/multigrid/transfer.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A level that is smoothed, with the transfer from the next coarser one. */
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
      Multigrid(const MultigridMatrix &matrix,
                LevelLayouts           level_layouts,
                const Plan            &plan,
                const StiffPatches    &patches)
        : layouts(std::move(level_layouts))
        , repeats_cycle(plan.repeats_cycle)
      {
        const Weights<double> *weights = &matrix.state.cell_operator.weights;
        Weights<double>        derived;
        collectively(layouts[0]->communicator(), [&] {
          if (weights->form == Form::nodal)
            weights = &(derived = change_form(*weights));
          if (std::is_same_v<Number, float>)
            weights = &(derived = averaged_weights(*weights));
          for (unsigned int l = 0; l + 1 < layouts.size(); ++l)
            {
              const std::optional<Weights<double>> bent =
                plan.bends_cells ? bent_weights(matrix.state, *weights) : std::nullopt;
              levels.push_back(std::make_unique<Level<Number>>(
                layouts[l], *layouts[l + 1],
                scaled_weights<Number>(bent ? *bent : *weights, matrix.factor)));
              weights = &(derived = lower_degree(*weights, *layouts[l + 1]->basis));
            }
          coarse_values.resize(layouts.back()->n_owned);
        });

        // The last level takes the most memory to set up, so it comes before the smoothers'
        // vectors.
        make_coarse_solver(matrix, plan, std::move(derived));

        std::vector<unsigned int> cluster_cells;
        for (const ContrastCell &cell : matrix.state.contrast_cells)
          if (plan.has_clusters && cell.contrast > plan.cluster_contrast)
            cluster_cells.push_back(cell.cell);
        for (std::size_t l = 0; l < levels.size(); ++l)
          if (layouts[l]->partitioner->size() > 0)
            {
              Level<Number>      &level = *levels[l];
              std::vector<Number> diagonal(layouts[l]->n_owned);
              if (l == 0)
                std::copy(matrix.diagonal.begin(), matrix.diagonal.end(), diagonal.begin());
              else
                level.matrix.compute_diagonal(diagonal.data());
              std::unique_ptr<const ClusterSolver> clusters;
              if constexpr (std::is_same_v<Number, double>)
                if (plan.has_clusters || plan.patches != SolverPlan::Patches::none)
                  clusters = std::make_unique<ClusterSolver>(level.matrix, cluster_cells,
                                                             patches.dof_lists(*layouts[l]),
                                                             plan.cluster_margin);
              level.smoother = std::make_unique<Smoother<Number>>(
                level.matrix, diagonal, std::move(clusters), plan.smoothers[l]);
            }
      }

      void
      apply(double *dst, const double *src)
      {
        Level<Number> &finest = *levels.front();
        std::copy_n(src, finest.residual.size(), finest.rhs.begin());
        cycle(0);
        std::copy(finest.solution.begin(), finest.solution.end(), dst);
        if (!repeats_cycle)
          return;
        // With the cycle B, this gives (B - BAB/fold) src. An eigenvalue λ of BA, which is hardly
        // above 1, becomes λ(1 - λ/fold). That quarters the condition number, and halves CG's
        // iterations.
        constexpr double fold = 1.2;
        finest.matrix.apply(finest.rhs.data(), finest.solution.data());
        cycle(0);
        // The factor brings the greatest eigenvalue back to 1.
        std::transform(finest.solution.begin(), finest.solution.end(), dst, dst,
                       [&](const double second, const double first) {
                         return 4 / fold * (first - second / fold);
                       });
      }

    private:
      void
      make_coarse_solver(const MultigridMatrix &matrix, const Plan &plan, Weights<double> weights)
      {
        auto last = std::make_unique<CellOperator<double>>(layouts.back(), std::move(weights));
        if (plan.factorized_degree > 0)
          {
            coarse_solver =
              factorize_level(*last, matrix.factor, plan.regularization, *matrix.dissection);
            return;
          }
        const auto amg = std::make_shared<AlgebraicMultigrid>(
          *last, matrix.factor, plan, *matrix.state.discretization->cells, [&] { last.reset(); });
        coarse_solver = [amg](double *dst, const double *src) { amg->apply(dst, src); };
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
        coarse_solver(solution.data(), rhs.data());
        std::copy(solution.begin(), solution.end(), coarse_values.begin());
      }

      const LevelLayouts                          layouts;
      const bool                                  repeats_cycle;
      std::vector<std::unique_ptr<Level<Number>>> levels;
      LinearMap                                   coarse_solver;
      std::vector<Number>                         coarse_values;
    };

  } // namespace

  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest,
                     const std::vector<unsigned int>        &degrees,
                     const LevelLayouts                     &earlier)
  {
    LevelLayouts layouts = {finest};
    for (std::size_t l = 1; l < degrees.size(); ++l)
      {
        const bool fits = l < earlier.size() && earlier[l - 1] == layouts.back() &&
                          earlier[l]->basis->degree == degrees[l];
        layouts.push_back(fits ? earlier[l] : coarsen(*layouts.back(), degrees[l]));
      }
    return layouts;
  }

  LinearMap
  make_multigrid(const MultigridMatrix &matrix,
                 const LevelLayouts    &layouts,
                 const Plan            &plan,
                 const StiffPatches    &patches)
  {
    const auto as_linear_map = [](const auto multigrid) -> LinearMap {
      return [multigrid](double *dst, const double *src) { multigrid->apply(dst, src); };
    };
    return plan.uses_float ?
             as_linear_map(std::make_shared<Multigrid<float>>(matrix, layouts, plan, patches)) :
             as_linear_map(std::make_shared<Multigrid<double>>(matrix, layouts, plan, patches));
  }
} // namespace DoGIP::internal

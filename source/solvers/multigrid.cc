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
      Level(const std::shared_ptr<const DoFLayout> &layout,
            const DoFLayout                        &coarser,
            Weights<Number>                         weights)
        : matrix(layout, std::move(weights))
        , transfer(*layout, coarser)
        , diagonal(layout->n_owned)
        , solution(layout->partitioner)
        , rhs(layout->partitioner)
        , residual(layout->n_owned)
      {}

      const CellOperator<Number>        matrix;
      const Transfer<Number>            transfer;
      std::vector<Number>               diagonal;
      std::unique_ptr<Smoother<Number>> smoother;
      DistributedVector<Number>         solution, rhs;
      std::vector<Number>               residual;
    };

    template <typename Number>
    class Multigrid
    {
    public:
      /** @p cluster_cells is empty, on all ranks, if no rank has any. */
      Multigrid(const OperatorState<double>                    &state,
                LevelLayouts                                    level_layouts,
                const MultigridData                            &data,
                const std::optional<std::vector<unsigned int>> &cluster_cells)
        : layouts(std::move(level_layouts))
      {
        const double           factor  = data.factor;
        const Weights<double> *weights = &state.cell_operator.weights();
        Weights<double>        derived;
        if (weights->form == Form::nodal)
          weights = &(derived = change_form(*weights));

        for (unsigned int l = 0; l + 1 < layouts.size(); ++l)
          {
            Level<Number> &level = *levels.emplace_back(std::make_unique<Level<Number>>(
              layouts[l], *layouts[l + 1], scaled_weights<Number>(*weights, factor)));
            if (l == 0)
              {
                std::transform(data.diagonal.begin(), data.diagonal.end(), level.diagonal.begin(),
                               [&](const double entry) { return factor * entry; });
                layouts[0]->for_owned_constrained(
                  [&](const std::uint32_t dof) { level.diagonal[dof] = 1; });
              }
            else
              level.matrix.compute_diagonal(level.diagonal.data());
            if (layouts[l]->partitioner->size() > 0)
              level.smoother = choose_smoother(level, cluster_cells);
            weights = &(derived = lower_degree(*weights, *layouts[l + 1]->basis));
          }
        // With one cycle only, the iterations would creep up with the size of the mesh.
        coarse_solver = std::make_unique<AlgebraicMultigrid>(
          CellOperator<double>(layouts.back(), std::move(derived)), factor, 2);
        coarse_values.resize(layouts.back()->n_owned);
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
      static std::unique_ptr<Smoother<Number>>
      choose_smoother(const Level<Number>                            &level,
                      const std::optional<std::vector<unsigned int>> &cluster_cells)
      {
        if constexpr (std::is_same_v<Number, double>)
          if (cluster_cells)
            return make_cluster_smoother(level.matrix, level.diagonal, *cluster_cells);
        return make_smoother(level.matrix, level.diagonal);
      }

      void
      cycle(const unsigned int l)
      {
        Level<Number> &level = *levels[l];
        if (!level.smoother)
          return;
        level.smoother->vmult(level.solution, level.rhs);
        // The negative residual can be summed into a copy of the right-hand side in one pass.
        std::transform(level.rhs.begin(), level.rhs.end(), level.residual.begin(), std::negate<>());
        level.matrix.apply_add(level.residual.data(), level.solution.begin());

        const bool is_last = l + 1 == levels.size();
        level.transfer.restrict_to(is_last ? coarse_values.data() : levels[l + 1]->rhs.begin(),
                                   level.residual.data());
        if (is_last)
          solve_coarsest();
        else
          cycle(l + 1);
        level.transfer.prolongate_and_subtract(
          level.solution.begin(), is_last ? coarse_values.data() : levels[l + 1]->solution.begin());
        level.smoother->step(level.solution, level.rhs);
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

    template <typename Number>
    LinearMap
    as_linear_map(const std::shared_ptr<Multigrid<Number>> &multigrid)
    {
      return [multigrid](double *dst, const double *src) { multigrid->apply(dst, src); };
    }
  } // namespace

  LevelLayouts
  make_level_layouts(const std::shared_ptr<const DoFLayout> &finest)
  {
    LevelLayouts layouts = {finest};
    while (layouts.back()->basis->degree > 1)
      layouts.push_back(coarsen(*layouts.back(), layouts.back()->basis->degree / 2));
    return layouts;
  }

  LinearMap
  make_multigrid(const OperatorState<double> &state,
                 const LevelLayouts          &layouts,
                 const MultigridData         &data)
  {
    double                    contrast = 1;
    std::vector<unsigned int> cluster_cells;
    for (const ContrastCell &cell : state.contrast_cells)
      {
        contrast = std::max(contrast, cell.contrast);
        if (cell.contrast > data.cluster_contrast)
          cluster_cells.push_back(cell.cell);
      }
    contrast = dealii::Utilities::MPI::max(contrast, layouts[0]->communicator());
    if (contrast > std::max(data.cluster_contrast, ContrastCell::threshold))
      return as_linear_map(
        std::make_shared<Multigrid<double>>(state, layouts, data, cluster_cells));

    // Rounding in float must stay well below the weakest couplings, and grows with the degree.
    if (layouts[0]->basis->degree <= 6 && std::max(contrast, data.spread) < 3000)
      return as_linear_map(std::make_shared<Multigrid<float>>(state, layouts, data, std::nullopt));
    return as_linear_map(std::make_shared<Multigrid<double>>(state, layouts, data, std::nullopt));
  }
} // namespace DoGIP::internal

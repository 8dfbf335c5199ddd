#include "solvers/planned_preconditioner.h"

#include <dogip/base/memory.h>

#include "solvers/multigrid/algebraic_multigrid.h"
#include "solvers/multigrid/factorized_level.h"

namespace DoGIP::internal
{
  PlannedPreconditioner::PlannedPreconditioner(std::shared_ptr<const OperatorState<double>> state,
                                               const PlanRequest           &plan_request,
                                               const PlannedPreconditioner *earlier,
                                               const bool                   may_take_cycle)
    : matrix(std::move(state), plan_request.cluster_contrast)
    , request(plan_request)
  {
    request.cluster_contrast = std::max(request.cluster_contrast, ContrastCell::threshold);
    DOGIP_REQUIRE(request.factor_memory.value_or(0) >= 0,
                  "The memory for factors must not be negative, but is ", *request.factor_memory,
                  '.');
    MPI_Comm communicator = matrix.layout.communicator();
    request.factor_memory = dealii::Utilities::MPI::min(
      request.factor_memory ? *request.factor_memory :
                              thresholds::factor_memory_share * memory_per_rank(communicator),
      communicator);
    if (earlier != nullptr && &earlier->matrix.layout == &matrix.layout)
      {
        layouts    = earlier->layouts;
        dissection = earlier->dissection;
        if (may_take_cycle && take_cycle(*earlier))
          return;
      }
    build(first_stage(request));
  }

  bool
  PlannedPreconditioner::take_cycle(const PlannedPreconditioner &earlier)
  {
    const std::optional<Interval> drift =
      earlier.history ? earlier.history->drift_of(matrix) : std::nullopt;
    if (!drift)
      return false;
    cycle   = earlier.cycle;
    history = earlier.history;

    // With this gain the eigenvalues of the preconditioned matrix still end near 1.
    kept_gain                 = 1 / drift->highest;
    plan                      = earlier.plan;
    plan.small_eigenvalue     = history->small_eigenvalue * drift->lowest / drift->highest;
    plan.sees_all_errors      = plan.stage != Stage::requested || !matrix.facts.can_hide_errors();
    plan.multiplies_by_matrix = false;
    plan.window               = thresholds::short_window;
    return true;
  }

  void
  PlannedPreconditioner::count_pass(const std::vector<double> &products)
  {
    if (history && products.size() > 1 && products.back() > 0 && products.back() < products.front())
      history->count_pass(is_kept(), products.size() - 1,
                          std::log10(products.front() / products.back()));
  }

  LastLevel
  PlannedPreconditioner::find_last_level(const Stage stage, const unsigned int earlier_degree)
  {
    const MatrixFacts          &facts      = matrix.facts;
    const std::optional<double> iterations = iterations_to_beat(facts, stage, request.n_solves);
    if (!iterations || request.factor_memory == 0)
      return {};
    if (!dissection)
      dissection = std::make_shared<Dissection>(matrix.layout);
    const auto best_with = [&](const VertexFactor &factor) {
      return choose_last_level(
        facts, dissection->counts, factor,
        {*request.factor_memory * facts.n_ranks, *iterations, earlier_degree, request.n_solves});
    };
    // A large solid is not even dissected.
    if (best_with(VertexFactor::low_guess(dissection->counts, facts.dim)).factorized_degree == 0)
      return {};
    return best_with(dissection->dissect());
  }

  bool
  PlannedPreconditioner::build(const Stage stage)
  {
    LastLevel last = find_last_level(stage, plan.factorized_degree);
    // A nearly incompressible material is slow, which none of the facts tells.
    last.can_rise = stage == Stage::standard &&
                    matrix.facts.null_modes == NullModes::rigid_motions &&
                    find_last_level(Stage::more_factors, last.factorized_degree).factorized_degree >
                      last.factorized_degree;
    const std::optional<double> anisotropy = patches_to_seek(matrix.facts, stage);
    const StiffPatches          patches =
      anisotropy && last.factorized_degree < matrix.facts.degree ?
                 StiffPatches(matrix.cell_operator, *anisotropy, *request.factor_memory) :
                 StiffPatches();
    const std::optional<Plan> chosen =
      choose_plan(matrix.facts, request, stage, patches.findings, last, plan.factorized_degree);
    if (!chosen)
      return false;

    // The old cycle gives up its memory first. Jacobi stands in for it, also if the rest throws.
    history           = nullptr;
    kept_gain         = std::nullopt;
    assembled_product = nullptr;
    cycle             = [this](double *dst, const double *src) {
      std::transform(src, src + matrix.layout.n_owned, matrix.diagonal.begin(), dst,
                                 std::divides<>());
    };
    plan = *chosen;
    if (plan.preconditioner == Preconditioner::amg)
      {
        const auto amg = std::make_shared<AlgebraicMultigrid>(
          matrix.cell_operator, matrix.factor, plan, *matrix.state->discretization->cells);
        cycle = [amg](double *dst, const double *src) { amg->apply(dst, src); };
        if (plan.multiplies_by_matrix)
          assembled_product = [amg](double *dst, const double *src) { amg->multiply(dst, src); };
      }
    else if (plan.is_direct())
      cycle =
        factorize_level(matrix.cell_operator, matrix.factor, plan.regularization, *dissection);
    else if (plan.preconditioner == Preconditioner::multigrid)
      {
        layouts = make_level_layouts(matrix.cell_operator.dofs, plan.degrees, layouts);
        cycle   = make_multigrid({*matrix.state, matrix.factor, matrix.diagonal, dissection.get()},
                                 layouts, plan, patches);
      }

    // Jacobi costs nothing to renew.
    if (request.keeps_cycle && plan.preconditioner != Preconditioner::jacobi)
      history = std::make_shared<CycleHistory>(matrix, plan);
    return true;
  }

  bool
  PlannedPreconditioner::fall_back()
  {
    if (is_kept())
      {
        plan = {};
        return build(first_stage(request));
      }
    for (const Stage next : {Stage::standard, Stage::more_factors, Stage::cautious, Stage::direct})
      if (next > plan.stage && build(next))
        return true;
    return false;
  }

  void
  PlannedPreconditioner::apply(double *dst, const double *src) const
  {
    cycle(dst, src);
    if (kept_gain)
      std::transform(dst, dst + matrix.layout.n_owned, dst,
                     [gain = *kept_gain](const double value) { return gain * value; });
    matrix.layout.for_owned_constrained([&](const std::uint32_t dof) { dst[dof] = 0; });
    for (const std::uint32_t dof : matrix.void_dofs)
      dst[dof] = 0;
    matrix.islands->add_correction(dst, src, matrix.factor);
    matrix.null_space->project_correction(dst);
  }

  void
  PlannedPreconditioner::multiply(double *dst, const double *src) const
  {
    assembled_product ? assembled_product(dst, src) : matrix.apply(dst, src);
  }

} // namespace DoGIP::internal

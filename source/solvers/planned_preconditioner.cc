#include "solvers/planned_preconditioner.h"

#include "solvers/multigrid/algebraic_multigrid.h"

namespace DoGIP::internal
{
  PlannedPreconditioner::PlannedPreconditioner(std::shared_ptr<const OperatorState<double>> state,
                                               const PlanRequest           &plan_request,
                                               const PlannedPreconditioner *earlier)
    : matrix(std::move(state))
    , request(plan_request)
  {
    request.cluster_contrast = std::max(request.cluster_contrast, ContrastCell::threshold);
    if (earlier != nullptr && &earlier->matrix.layout == &matrix.layout)
      layouts = earlier->layouts;
    build(first_stage(request));
  }

  bool
  PlannedPreconditioner::build(const Stage stage)
  {
    const std::optional<PatchSearch> search = patches_to_seek(matrix.facts, stage);
    const StiffPatches               patches =
      search ? StiffPatches(matrix.cell_operator, *search) : StiffPatches();
    const std::optional<Plan> chosen = choose_plan(matrix.facts, request, stage, patches.findings);
    if (!chosen)
      return false;

    // The old cycle gives up its memory first. Jacobi stands in for it, also if the rest throws.
    assembled_product = nullptr;
    cycle             = [this](double *dst, const double *src) {
      std::transform(src, src + matrix.layout.n_owned, matrix.diagonal.begin(), dst,
                                 std::divides<>());
    };
    plan = *chosen;
    if (plan.preconditioner == Preconditioner::amg)
      {
        const auto amg = std::make_shared<AlgebraicMultigrid>(
          matrix.cell_operator, matrix.factor, plan.amg, *matrix.state->discretization->cells);
        cycle = [amg](double *dst, const double *src) { amg->apply(dst, src); };
        if (plan.multiplies_by_matrix)
          assembled_product = [amg](double *dst, const double *src) { amg->multiply(dst, src); };
      }
    else if (plan.preconditioner == Preconditioner::multigrid)
      {
        if (layouts.empty())
          layouts = make_level_layouts(matrix.cell_operator.dofs, plan.degrees);
        cycle =
          make_multigrid({*matrix.state, matrix.factor, matrix.diagonal}, layouts, plan, patches);
      }
    return true;
  }

  bool
  PlannedPreconditioner::fall_back()
  {
    for (const Stage next : {Stage::standard, Stage::more_patches, Stage::cautious, Stage::direct})
      if (next > plan.stage && build(next))
        return true;
    return false;
  }

  void
  PlannedPreconditioner::apply(double *dst, const double *src) const
  {
    cycle(dst, src);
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

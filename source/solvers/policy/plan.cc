#include "solvers/policy/plan.h"

#include <algorithm>
#include <cmath>

namespace DoGIP::internal
{
  namespace
  {
    /** The degrees k, k/2, ..., down to the @p last. There are at least two levels, so at degree 1
     * the second repeats the first. */
    std::vector<unsigned int>
    level_degrees(const unsigned int degree, const unsigned int last)
    {
      std::vector<unsigned int> degrees = {degree};
      do
        degrees.push_back(std::max(degrees.back() / 2, last));
      while (degrees.back() > last);
      return degrees;
    }

    /** The smoother on the level of a degree. These steps and ranges gave the shortest solves. */
    SmootherPlan
    choose_smoother(const MatrixFacts &facts, const SolverPlan &plan, const unsigned int degree)
    {
      // Modes above the estimated spectrum would grow, and make the V-cycle indefinite. So the
      // bound lies well above the estimate.
      SmootherPlan smoother =
        plan.is_cautious ? SmootherPlan{3, 12, 25, 1.6} : SmootherPlan{3, 12, 8, 1.2};
      if (plan.has_clusters || plan.patches != SolverPlan::Patches::none)
        smoother.range = 15;
      else if (degree <= 2)
        {
          smoother.n_steps = 2;
          smoother.range   = 6;
        }
      // Shear is softer than stretching, which widens the spectrum.
      if (facts.null_modes == NullModes::rigid_motions)
        {
          smoother.n_steps += 1;
          smoother.range *= 2;
        }
      return smoother;
    }

    /** The AMG, alone or as the last level of the multigrid. */
    AmgPlan
    choose_amg(const MatrixFacts &facts, const SolverPlan &plan)
    {
      const bool is_alone = plan.preconditioner == Preconditioner::amg;
      AmgPlan    amg;
      amg.is_cautious = plan.is_cautious;

      // With one cycle on the last level, the iterations would creep up with the size of the mesh.
      amg.n_cycles       = is_alone || plan.is_cautious ? 1 : 2;
      amg.is_anisotropic = is_alone ? facts.anisotropy > thresholds::strong_anisotropy :
                                      plan.patches != SolverPlan::Patches::none;
      // The threshold lets aggregates end at jumps. Between displacements that hurts: at a contrast
      // of 1000 it doubles the iterations.
      if (facts.null_modes != NullModes::rigid_motions)
        amg.threshold = amg.is_anisotropic ? 0.03 : is_alone && facts.degree > 1 ? 0.02 : 0.01;
      return amg;
    }

    Regularization
    choose_regularization(const MatrixFacts &facts, const Plan &plan)
    {
      // Springs would hide the bending of a thin wall. Factors of the whole matrix do without them,
      // since the residual that they get is free of rigid motions to double precision.
      const bool may_float = !plan.is_direct() && (facts.is_singular || facts.has_ties);
      return {plan.is_cautious                      ? 1e3 :
              plan.is_direct() && facts.is_singular ? 10 :
                                                      1,
              facts.null_modes, may_float && facts.null_modes == NullModes::rigid_motions};
    }

    /** The levels of a multigrid, and their smoothers. */
    void
    choose_levels(const MatrixFacts &facts,
                  const PlanRequest &request,
                  const bool         has_patches,
                  Plan              &plan)
    {
      plan.degrees = level_degrees(facts.degree, std::max(plan.factorized_degree, 1U));
      if (has_patches)
        plan.patches = plan.stage == Stage::standard ? SolverPlan::Patches::strongly_anisotropic :
                                                       SolverPlan::Patches::mildly_anisotropic;
      plan.cluster_contrast = request.cluster_contrast;
      plan.has_clusters =
        facts.contrast_within_cells > request.cluster_contrast && facts.degree > 1;
      // A cluster that floats is singular, and one with a thin sliver of a phase nearly so.
      plan.cluster_margin = plan.is_cautious ? 1e4 : 10;
      plan.bends_cells    = !plan.is_cautious && !plan.has_clusters && !has_patches;
      plan.uses_float     = request.allows_float && facts.is_uniform() &&
                        facts.degree <= thresholds::float_degree && !plan.is_cautious &&
                        !plan.has_clusters && !has_patches;
      for (std::size_t l = 0; l + 1 < plan.degrees.size(); ++l)
        plan.smoothers.push_back(choose_smoother(facts, plan, plan.degrees[l]));
    }

    /** See Plan::window. */
    std::size_t
    choose_window(const MatrixFacts &facts, const Stage stage, const LastLevel &last)
    {
      if (stage == Stage::standard && (facts.has_mild_anisotropy || last.can_rise))
        return thresholds::short_window;
      // The user's choice is given up for slowness only at holes, where nothing but clusters copes
      // with the cells that are nearly empty.
      const bool is_final =
        stage == Stage::direct || (stage == Stage::requested && !facts.has_holes);
      return is_final ? 0 : thresholds::long_window;
    }
  } // namespace

  double
  AmgPlan::coarse_size_for(const double n_rows, const unsigned int dim) const
  {
    // A factorisation of 1000 rows costs less than the messages of further levels. After three
    // levels the aggregates no longer follow a stiff direction. So an anisotropic matrix is
    // factorised by then, if that is cheap.
    const double cheap_size = dim == 2 ? 100000 : 5000;
    return std::clamp(is_anisotropic ? n_rows / 20 : 0, 1000., cheap_size);
  }

  double
  Regularization::spring_for(const double n_rows, const unsigned int dim) const
  {
    // The springs are far softer than a compact body's softest deformation.
    return has_springs ? 1e-4 * std::pow(n_rows, -2. / dim) : 0;
  }

  Stage
  first_stage(const PlanRequest &request)
  {
    return request.preconditioner == Preconditioner::multigrid ? Stage::standard : Stage::requested;
  }

  std::optional<double>
  iterations_to_beat(const MatrixFacts &facts, const Stage stage, const double n_solves)
  {
    // AMG serves a single scalar problem well, whatever the shape of its domain.
    const bool may_be_slow =
      facts.null_modes == NullModes::rigid_motions || facts.n_cluster_cells > 0 || n_solves > 1;
    if (stage == Stage::requested || (stage == Stage::standard && !may_be_slow) ||
        facts.n_cells > thresholds::max_dissected_cells)
      return std::nullopt;
    return stage == Stage::standard ? 0 :
           stage == Stage::direct   ? HUGE_VAL :
                                      thresholds::slow_iterations;
  }

  std::optional<double>
  patches_to_seek(const MatrixFacts &facts, const Stage stage)
  {
    if (stage == Stage::requested || stage == Stage::direct ||
        (stage == Stage::more_factors && !facts.has_mild_anisotropy))
      return std::nullopt;
    const double least =
      stage == Stage::standard ? thresholds::strong_anisotropy : thresholds::mild_anisotropy;
    return facts.anisotropy > least ? std::optional(least) : std::nullopt;
  }

  std::optional<Plan>
  choose_plan(const MatrixFacts   &facts,
              const PlanRequest   &request,
              const Stage          stage,
              const PatchFindings &found,
              const LastLevel     &last,
              const unsigned int   earlier_degree)
  {
    if ((stage == Stage::more_factors || stage == Stage::direct) && !found.has_patches &&
        last.factorized_degree <= earlier_degree)
      return std::nullopt;

    Plan plan;
    plan.stage             = stage;
    plan.factorized_degree = last.factorized_degree;
    plan.is_cautious       = stage >= Stage::cautious;
    plan.omits_patches     = found.omits_any;
    plan.small_eigenvalue  = found.omits_aligned ? 1 / facts.anisotropy : 1;
    plan.sees_all_errors   = stage != Stage::requested || !facts.can_hide_errors();
    plan.window            = choose_window(facts, stage, last);
    if (stage == Stage::requested)
      plan.preconditioner = request.preconditioner;
    else if (last.factorized_degree == facts.degree)
      {
        plan.degrees = {facts.degree};
        plan.patches = SolverPlan::Patches::whole_bodies;
      }
    else if (facts.degree == 1 && !found.has_patches)
      plan.preconditioner = Preconditioner::amg;
    else
      choose_levels(facts, request, found.has_patches, plan);
    // Where CG converges slowly, a second cycle does as much as a second iteration, and spares the
    // exact product, which on curved cells is the dearest part.
    plan.repeats_cycle = plan.uses_float && stage == Stage::standard &&
                         last.factorized_degree > 0 &&
                         last.n_iterations > thresholds::many_iterations;
    plan.regularization = choose_regularization(facts, plan);
    plan.amg            = choose_amg(facts, plan);
    // The AMG's matrix is made regular, and so equals the operator only if that needed no change.
    plan.multiplies_by_matrix = plan.preconditioner == Preconditioner::amg && facts.degree == 1 &&
                                facts.is_uniform() && !facts.is_singular &&
                                !plan.regularization.has_springs && !plan.is_cautious;
    return plan;
  }
} // namespace DoGIP::internal

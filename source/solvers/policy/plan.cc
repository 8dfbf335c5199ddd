#include "solvers/policy/plan.h"

#include <algorithm>
#include <cmath>

namespace DoGIP::internal
{
  namespace
  {
    /** The degrees k, k/2, ..., 1. There are at least two levels, so at degree 1 the second repeats
     * the first. */
    std::vector<unsigned int>
    level_degrees(const unsigned int degree)
    {
      std::vector<unsigned int> degrees = {degree};
      do
        degrees.push_back(std::max(degrees.back() / 2, 1U));
      while (degrees.back() > 1);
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
      amg.is_cautious     = plan.is_cautious;
      amg.rounding_margin = plan.is_cautious ? 1e3 : 1;
      amg.null_modes      = facts.null_modes;
      // With one cycle on the last level, the iterations would creep up with the size of the mesh.
      amg.n_cycles       = is_alone || plan.is_cautious ? 1 : 2;
      amg.is_anisotropic = is_alone ? facts.anisotropy > thresholds::strong_anisotropy :
                                      plan.patches != SolverPlan::Patches::none;
      // The threshold lets aggregates end at jumps. Between displacements that hurts: at a contrast
      // of 1000 it doubles the iterations.
      if (facts.null_modes == NullModes::rigid_motions)
        amg.has_springs = facts.is_singular || facts.has_ties;
      else
        amg.threshold = amg.is_anisotropic ? 0.03 : is_alone && facts.degree > 1 ? 0.02 : 0.01;
      return amg;
    }

    /** The patches that a stage has, if any are found. */
    SolverPlan::Patches
    patches_of(const Stage stage)
    {
      return stage == Stage::standard ? SolverPlan::Patches::strongly_anisotropic :
             stage == Stage::direct   ? SolverPlan::Patches::whole_bodies :
                                        SolverPlan::Patches::mildly_anisotropic;
    }

    /** See Plan::window. */
    std::size_t
    choose_window(const MatrixFacts &facts, const Stage stage)
    {
      if (stage == Stage::standard && facts.has_mild_anisotropy)
        return thresholds::short_window;
      // The user's choice is given up for slowness only at holes, where nothing but clusters copes
      // with the cells that are nearly empty.
      const bool is_final =
        stage == Stage::direct || (stage == Stage::requested && !facts.has_holes);
      return is_final ? 0 : thresholds::long_window;
    }
  } // namespace

  bool
  MatrixFacts::is_uniform() const
  {
    return std::max({diagonal_contrast, contrast_within_cells, anisotropy}) <
             thresholds::float_contrast &&
           !has_islands;
  }

  bool
  MatrixFacts::can_hide_errors() const
  {
    return contrast_between_cells > thresholds::hiding_contrast ||
           anisotropy > thresholds::strong_anisotropy;
  }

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
  AmgPlan::spring_for(const double n_rows, const unsigned int dim) const
  {
    // The springs are far softer than a compact body's softest deformation.
    return has_springs ? 1e-4 * std::pow(n_rows, -2. / dim) : 0;
  }

  Stage
  first_stage(const PlanRequest &request)
  {
    return request.preconditioner == Preconditioner::multigrid ? Stage::standard : Stage::requested;
  }

  std::optional<PatchSearch>
  patches_to_seek(const MatrixFacts &facts, const Stage stage)
  {
    if (stage == Stage::requested || (stage == Stage::more_patches && !facts.has_mild_anisotropy))
      return std::nullopt;
    const PatchSearch search =
      stage == Stage::standard ?
        PatchSearch{thresholds::strong_anisotropy, thresholds::optional_cut} :
      stage == Stage::direct ? PatchSearch{0, thresholds::needed_cut} :
                               PatchSearch{thresholds::mild_anisotropy, thresholds::optional_cut};
    return facts.anisotropy > search.anisotropy ? std::optional(search) : std::nullopt;
  }

  std::optional<Plan>
  choose_plan(const MatrixFacts   &facts,
              const PlanRequest   &request,
              const Stage          stage,
              const PatchFindings &found)
  {
    if ((stage == Stage::more_patches || stage == Stage::direct) && !found.has_patches)
      return std::nullopt;

    Plan plan;
    plan.stage            = stage;
    plan.is_cautious      = stage >= Stage::cautious;
    plan.omits_patches    = found.omits_any;
    plan.small_eigenvalue = found.omits_aligned ? 1 / facts.anisotropy : 1;
    plan.sees_all_errors  = stage != Stage::requested || !facts.can_hide_errors();
    plan.window           = choose_window(facts, stage);
    if (stage == Stage::requested)
      plan.preconditioner = request.preconditioner;
    else if (facts.degree == 1 && !found.has_patches)
      plan.preconditioner = Preconditioner::amg;
    else
      {
        plan.degrees          = level_degrees(facts.degree);
        plan.patches          = found.has_patches ? patches_of(stage) : SolverPlan::Patches::none;
        plan.cluster_contrast = request.cluster_contrast;
        plan.has_clusters     = facts.contrast_within_cells > request.cluster_contrast &&
                            facts.degree > 1 && stage != Stage::direct;
        // A cluster that floats is singular, and one with a thin sliver of a phase nearly so.
        plan.cluster_margin = plan.is_cautious ? 1e4 : 10;
        plan.uses_float     = request.allows_float && facts.is_uniform() &&
                          facts.degree <= thresholds::float_degree && !plan.is_cautious &&
                          !plan.has_clusters && !found.has_patches;
        for (std::size_t l = 0; l + 1 < plan.degrees.size(); ++l)
          plan.smoothers.push_back(choose_smoother(facts, plan, plan.degrees[l]));
      }
    plan.amg = choose_amg(facts, plan);
    // The AMG's matrix is made regular, and so equals the operator only if that needed no change.
    plan.multiplies_by_matrix = plan.preconditioner == Preconditioner::amg && facts.degree == 1 &&
                                facts.is_uniform() && !facts.is_singular && !plan.amg.has_springs &&
                                !plan.is_cautious;
    return plan;
  }
} // namespace DoGIP::internal

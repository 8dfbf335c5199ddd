#include <gtest/gtest.h>

#include "solvers/policy/plan.h"

// The choice of a preconditioner, without a matrix.

namespace DoGIP::tests
{
  namespace
  {
    using internal::MatrixFacts;
    using internal::Stage;
    namespace thresholds = internal::thresholds;

    constexpr internal::PlanRequest usual_request = {Preconditioner::multigrid, 150, true};

    /** The facts of a harmless matrix of degree 4, with one of them changed. */
    template <typename Value>
    MatrixFacts
    facts_with(Value MatrixFacts::*fact, const Value value)
    {
      MatrixFacts facts;
      facts.degree = 4;
      facts.*fact  = value;
      return facts;
    }

    internal::Plan
    plan_for(const MatrixFacts             &facts,
             const Stage                    stage = Stage::standard,
             const internal::PatchFindings &found = {})
    {
      return internal::choose_plan(facts, usual_request, stage, found).value();
    }
  } // namespace

  TEST(solvers_policy, AHarmlessMatrixGetsAFloatCycleOverHalvedDegrees)
  {
    EXPECT_EQ(plan_for(facts_with(&MatrixFacts::degree, 6U)).describe(),
              "multigrid over the degrees 6, 3, 1, in float");
    EXPECT_EQ(plan_for(facts_with(&MatrixFacts::degree, 7U)).describe(),
              "multigrid over the degrees 7, 3, 1");
    const internal::Plan plan = plan_for(facts_with(&MatrixFacts::degree, 4U));
    ASSERT_EQ(plan.smoothers.size(), 2U);
    EXPECT_GT(plan.smoothers[0].n_steps, plan.smoothers[1].n_steps);
    EXPECT_FALSE(internal::choose_plan({}, {Preconditioner::multigrid, 150, false}, Stage::standard)
                   ->uses_float);
  }

  TEST(solvers_policy, EachKindOfContrastEndsTheUseOfFloat)
  {
    for (const auto fact : {&MatrixFacts::diagonal_contrast, &MatrixFacts::anisotropy})
      {
        EXPECT_TRUE(plan_for(facts_with(fact, 0.9 * thresholds::float_contrast)).uses_float);
        EXPECT_FALSE(plan_for(facts_with(fact, 1.1 * thresholds::float_contrast)).uses_float);
      }
    EXPECT_FALSE(plan_for(facts_with(&MatrixFacts::has_islands, true)).uses_float);
    EXPECT_EQ(plan_for(facts_with(&MatrixFacts::contrast_within_cells, 149.)).describe(),
              "multigrid over the degrees 4, 2, 1, in float");
    EXPECT_EQ(plan_for(facts_with(&MatrixFacts::contrast_within_cells, 151.)).describe(),
              "multigrid over the degrees 4, 2, 1, exact on clusters of cut cells");
  }

  TEST(solvers_policy, DegreeOneIsAssembledAndMultipliedOnlyIfThatIsTheOperator)
  {
    MatrixFacts facts = facts_with(&MatrixFacts::degree, 1U);
    facts.has_ties    = true;
    EXPECT_EQ(plan_for(facts).preconditioner, Preconditioner::amg);
    EXPECT_TRUE(plan_for(facts).multiplies_by_matrix);
    EXPECT_EQ(plan_for(facts, Stage::standard, {true}).degrees, (std::vector{1U, 1U}));
    facts.null_modes = internal::NullModes::rigid_motions;
    EXPECT_TRUE(plan_for(facts).regularization.has_springs);
    EXPECT_FALSE(plan_for(facts).multiplies_by_matrix);
    facts             = facts_with(&MatrixFacts::degree, 1U);
    facts.is_singular = true;
    EXPECT_FALSE(plan_for(facts).multiplies_by_matrix);
  }

  TEST(solvers_policy, MildAnisotropyGetsPatchesOnlyAfterASlowStart)
  {
    MatrixFacts facts         = facts_with(&MatrixFacts::anisotropy, 50.);
    facts.has_mild_anisotropy = true;
    EXPECT_FALSE(internal::patches_to_seek(facts, Stage::standard));
    EXPECT_EQ(plan_for(facts).window, thresholds::short_window);
    EXPECT_EQ(internal::patches_to_seek(facts, Stage::more_factors), thresholds::mild_anisotropy);
    EXPECT_EQ(plan_for(facts, Stage::more_factors, {true}).patches,
              SolverPlan::Patches::mildly_anisotropic);
    // A stage that finds no patches would repeat the one before it.
    EXPECT_FALSE(internal::choose_plan(facts, usual_request, Stage::more_factors));
    EXPECT_FALSE(internal::choose_plan(facts, usual_request, Stage::direct));
  }

  TEST(solvers_policy, APatchThatIsLeftOutIsReportedAndWidensTheErrors)
  {
    const MatrixFacts facts = facts_with(&MatrixFacts::anisotropy, 1e6);
    EXPECT_TRUE(internal::patches_to_seek(facts, Stage::standard));
    const internal::Plan plan = plan_for(facts, Stage::standard, {false, true, true});
    EXPECT_TRUE(plan.omits_patches);
    EXPECT_EQ(plan.small_eigenvalue, 1e-6);
  }

  TEST(solvers_policy, TheUsersChoiceIsTrustedOnlyWhereNoErrorCanHide)
  {
    const internal::PlanRequest jacobi = {Preconditioner::jacobi, 150, true};
    const auto                  plan   = [&](const MatrixFacts &facts) {
      return internal::choose_plan(facts, jacobi, internal::first_stage(jacobi)).value();
    };
    EXPECT_EQ(plan({}).describe(), "Jacobi");
    EXPECT_TRUE(plan({}).sees_all_errors);
    EXPECT_EQ(plan({}).window, 0U);
    EXPECT_FALSE(plan(facts_with(&MatrixFacts::contrast_between_cells, 1e6)).sees_all_errors);
    EXPECT_GT(plan(facts_with(&MatrixFacts::has_holes, true)).window, 0U);
  }

  TEST(solvers_policy, TheCautiousStageWidensEveryMargin)
  {
    const internal::Plan usual = plan_for({}), cautious = plan_for({}, Stage::cautious);
    EXPECT_FALSE(cautious.uses_float);
    EXPECT_GT(cautious.smoothers[0].margin, usual.smoothers[0].margin);
    EXPECT_GT(cautious.cluster_margin, usual.cluster_margin);
    EXPECT_GT(cautious.regularization.rounding_margin, usual.regularization.rounding_margin);
  }

  namespace
  {
    /** The choice for an elastic box of these many intervals, each with six tetrahedra. */
    internal::LastLevel
    last_level_of_box(const std::array<double, 3>  &n,
                      const double                  aspect,
                      const internal::FactorBudget &budget = {1e10, 0})
    {
      MatrixFacts facts;
      facts.n_components      = 3;
      facts.null_modes        = internal::NullModes::rigid_motions;
      facts.mean_aspect       = aspect;
      const double n_vertices = (n[0] + 1) * (n[1] + 1) * (n[2] + 1),
                   n_cells    = 6 * n[0] * n[1] * n[2],
                   n_outer    = 2 * (n[0] * n[1] + n[1] * n[2] + n[2] * n[0]);
      const internal::MeshCounts mesh{n_vertices, n_vertices + n_cells + n_outer - 1, n_cells};
      // Nested dissection takes about five times the low guess.
      internal::VertexFactor factor = internal::VertexFactor::low_guess(mesh, 3);
      factor                        = {2.5 * factor.n_entries, 5 * factor.n_operations};
      return internal::choose_last_level(facts, mesh, factor, budget);
    }
  } // namespace

  TEST(solvers_policy, TheThinnerABodyIsTheHigherALevelIsFactorised)
  {
    EXPECT_EQ(last_level_of_box({60, 60, 1}, 4).factorized_degree, 2U);
    EXPECT_EQ(last_level_of_box({60, 60, 2}, 1.3).factorized_degree, 1U);
    EXPECT_EQ(last_level_of_box({35, 35, 35}, 1.3).factorized_degree, 0U);
    // Neither slow iterations nor much memory get a large solid factorised as a whole.
    EXPECT_LT(
      last_level_of_box({35, 35, 35}, 1.3, {1e12, thresholds::slow_iterations}).factorized_degree,
      2U);
  }

  TEST(solvers_policy, FactorsStayWithinTheirMemory)
  {
    EXPECT_EQ(last_level_of_box({60, 60, 1}, 4, {1e8, 0}).factorized_degree, 1U);
    EXPECT_EQ(last_level_of_box({60, 60, 1}, 4, {1e6, HUGE_VAL}).factorized_degree, 0U);
    EXPECT_EQ(last_level_of_box({8, 8, 8}, 1.3, {1e10, HUGE_VAL}).factorized_degree, 2U);
    // A slow solve keeps the factors that it has, if no larger ones fit.
    EXPECT_EQ(last_level_of_box({20, 20, 20}, 1.3, {1e9, HUGE_VAL, 1}).factorized_degree, 1U);
  }

  TEST(solvers_policy, TheLevelsEndWhereTheyAreFactorised)
  {
    const auto plan = [](const unsigned int degree, const Stage stage,
                         const internal::LastLevel &last, const unsigned int earlier = 0) {
      return internal::choose_plan(facts_with(&MatrixFacts::degree, degree), usual_request, stage,
                                   {}, last, earlier);
    };
    EXPECT_EQ(plan(3, Stage::standard, {2})->describe(),
              "multigrid over the degrees 3, 2, the last factorised, in float");
    EXPECT_EQ(plan(6, Stage::standard, {2})->degrees, (std::vector{6U, 3U, 2U}));
    EXPECT_EQ(plan(4, Stage::standard, {4})->describe(), "factors of the whole matrix");
    EXPECT_FALSE(plan(2, Stage::standard, {1, 20})->repeats_cycle);
    EXPECT_TRUE(plan(2, Stage::standard, {1, 40})->repeats_cycle);
    // A later stage must factorise more than the one before it did.
    EXPECT_FALSE(plan(4, Stage::more_factors, {2}, 2));
    EXPECT_TRUE(plan(4, Stage::more_factors, {4}, 2));
  }
} // namespace DoGIP::tests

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
    EXPECT_TRUE(plan_for(facts).amg.has_springs);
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
    EXPECT_EQ(internal::patches_to_seek(facts, Stage::more_patches).value().anisotropy,
              thresholds::mild_anisotropy);
    EXPECT_EQ(plan_for(facts, Stage::more_patches, {true}).patches,
              SolverPlan::Patches::mildly_anisotropic);
    // A stage that finds no patches would repeat the one before it.
    EXPECT_FALSE(internal::choose_plan(facts, usual_request, Stage::more_patches));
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
    EXPECT_GT(cautious.amg.rounding_margin, usual.amg.rounding_margin);
  }
} // namespace DoGIP::tests

#ifndef dogip_internal_estimation_verdict_h
#define dogip_internal_estimation_verdict_h

#include "estimation/estimated_function.h"

namespace DoGIP::internal
{
  /** How the errors of one cycle stand to the accuracy. */
  struct Verdict
  {
    /** Judge the errors of a function, and give the @p plan those that refinement should lower. */
    void
    judge(const EstimatedFunction &function, double accuracy, RefinementPlan &plan);

    /** The greatest relative error of a governed figure, and that figure's name. */
    double      worst = 0;
    std::string name;
    /** Whether refinement can still lower an error that is too large. */
    bool can_gain = false;
    /** If not, why an error stays too large. */
    std::string obstacle;
    /** The least share that the scale of a governed figure has of that of the body. */
    double least_share = 1;
  };
} // namespace DoGIP::internal

#endif

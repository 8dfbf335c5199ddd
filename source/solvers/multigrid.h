#ifndef dogip_internal_solvers_multigrid_h
#define dogip_internal_solvers_multigrid_h

#include "operators/operator_state.h"
#include "solvers/conjugate_gradients.h"

namespace DoGIP::internal
{
/** The DoFs of the degrees k, k/2, ..., 1. They do not depend on the coefficients. */
using LevelLayouts = std::vector<std::shared_ptr<const DoFLayout>>;

/** Collective. */
LevelLayouts make_level_layouts(const std::shared_ptr<const DoFLayout> &finest);

/**
 * Collective. A V-cycle over the degree, with Chebyshev smoothing and AMG at degree 1, that
 * approximates the inverse of @p factor times the operator. It runs in float where the degree and
 * the spread of the diagonal allow.
 */
LinearMap make_multigrid(const OperatorState<double> &state, const LevelLayouts &layouts, const std::vector<double> &diagonal, double factor, double spread);
}

#endif

#ifndef dogip_internal_time_sdirk_h
#define dogip_internal_time_sdirk_h

#include <array>

// The method SDIRK4 of Hairer and Wanner, Solving Ordinary Differential Equations II, table IV.6.5.
// It is L-stable and has the order 4. Its stability function is positive on the negative axis, so
// no step makes a decaying mode change its sign. It has no explicit stage, so it needs no rate of
// change at a sudden start.
//
// For d/dt H(u) = F(t, u), let S_i = H(U_i) - H(u) be the heat that the stage i has stored. Then
//   S_i = Σ_{j<i} α_ij S_j + γ h F(t + c_i h, U_i),
// and the last stage is the result. Σ_j d_j S_j is its difference to the embedded method of
// order 3.

namespace DoGIP::internal::sdirk
{
  constexpr unsigned int n_stages = 5;

  /** The estimated error of a step grows with this power of its length. */
  constexpr double error_order = 4;

  using Row = std::array<double, n_stages>;

  /** γ, and the times c_i of the stages. */
  constexpr double diagonal = 0.25;
  constexpr Row    times    = {1. / 4, 3. / 4, 11. / 20, 1. / 2, 1};

  /** The weights b_i of the stages in the integral over a step. */
  constexpr Row weights = {25. / 24, -49. / 48, 125. / 16, -85. / 12, 1. / 4};

  /** α = I - γ A⁻¹, where A is Butcher's matrix. */
  constexpr std::array<Row, n_stages> history = {{{},
                                                  {2},
                                                  {42. / 25, -4. / 25},
                                                  {89. / 68, -25. / 136, 15. / 136},
                                                  {-37. / 12, -103. / 24, 275. / 8, -85. / 3}}};

  /** d = A⁻ᵀ (b - b̂). */
  constexpr Row error_weights = {23. / 6, 17. / 12, -125. / 4, 85. / 3, 1};
} // namespace DoGIP::internal::sdirk

#endif

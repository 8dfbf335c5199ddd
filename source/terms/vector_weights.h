#ifndef dogip_internal_terms_vector_weights_h
#define dogip_internal_terms_vector_weights_h

#include <functional>

#include "kernels/moment_kernels.h"
#include "terms/cell_weights.h"

// How the terms that couple the components of a vector fill their weights.

namespace DoGIP::internal
{
  /** Set constant weights of Operand::strains or Operand::curls on a straight cell, with the
   * parameters λ and μ of @p lame. */
  void
  assign_factors(const Cell &cell, const std::pair<double, double> &lame, CellWeights &weights);

  /** Set weights of Operand::strains or Operand::curls whose λ and μ vary like the integrated
   * field. @p lame holds where that is greatest. */
  void
  assign_isotropic(const Cell                      &cell,
                   const CellIntegral              &integral,
                   const std::pair<double, double> &lame,
                   CellWeights                     &weights);

  /** Assign the weights of an isotropic material on a quadratic cell, from the integral's
   * CellRule::density_moments. The weights are those of Operand::displacement_gradients. */
  void
  assign_curved_isotropic(const Cell                      &cell,
                          const CellIntegral              &integral,
                          const std::pair<double, double> &lame,
                          CellWeights                     &weights);

  /** Set weights of Operand::bent_strains, unless the cell is too distorted for them. Returns
   * whether it has done so. */
  bool
  assign_bent(const Cell &cell, const std::pair<double, double> &lame, CellWeights &weights);

  /** Appends a weight times the entries of the coefficient K at a point, as
   * Operand::displacement_gradients defines it. */
  using EntriesAt =
    std::function<void(const Barycentric &point, double weight, std::vector<double> &entries)>;

  /** Add the moments of some entries with the rule of an integral. */
  void
  add_rule_moments(const CellIntegral &integral, const EntriesAt &append, const MomentSums &sums);

  /** Set weights of Operand::displacement_gradients with the rule of an integral. */
  void
  assign_general(const CellIntegral &integral, const EntriesAt &append, CellWeights &weights);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_kernels_plain_kernel_h
#define dogip_internal_kernels_plain_kernel_h

#include "kernels/operands.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /**
   * The product of one summand's matrix on one cell with the nodal values @p u of one coupled
   * component after the other, in ordinary loops. It says what the SIMD kernels compute, and they
   * are tested against it. Nothing else calls it.
   *
   * @param weights The cell's shape.n_rows(kind) weights, in the moment form.
   */
  std::vector<double>
  apply_plain_kernel(const LagrangeBasis       &basis,
                     const WeightShape         &shape,
                     WeightKind                 kind,
                     const std::vector<double> &weights,
                     const std::vector<double> &u);
} // namespace DoGIP::internal

#endif

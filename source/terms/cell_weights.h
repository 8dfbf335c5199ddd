#ifndef dogip_internal_terms_cell_weights_h
#define dogip_internal_terms_cell_weights_h

#include "integration/cell_integral.h"
#include "kernels/operands.h"

namespace DoGIP::internal
{
  /** The weights of one summand on one cell: moments with the geometry in them, stored as its
   * WeightShape says. */
  struct CellWeights
  {
    explicit CellWeights(const WeightShape &shape)
      : shape(shape)
    {}

    /** Take the moments of the coefficient of a scalar operand, in the most compact kind. */
    void
    assign(const Integrand &integrand, const Cell &cell, const CellIntegral &integral);

    /** Express the same weights in a more general kind. */
    void
    promote(WeightKind target);

    WeightShape         shape;
    WeightKind          kind = WeightKind::none;
    std::vector<double> rows;
  };
} // namespace DoGIP::internal

#endif

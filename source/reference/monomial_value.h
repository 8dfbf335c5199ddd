#ifndef dogip_internal_reference_monomial_value_h
#define dogip_internal_reference_monomial_value_h

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** The value of λ^α at a point. */
  inline double
  monomial(const MultiIndex &alpha, const Barycentric &point)
  {
    double value = 1;
    for (unsigned int v = 0; v < point.size(); ++v)
      for (unsigned int power = 0; power < alpha[v]; ++power)
        value *= point[v];
    return value;
  }
} // namespace DoGIP::internal

#endif

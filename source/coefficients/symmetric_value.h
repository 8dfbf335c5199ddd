#ifndef dogip_internal_coefficients_symmetric_value_h
#define dogip_internal_coefficients_symmetric_value_h

#include <deal.II/base/tensor.h>

#include "base/collective.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** The asymmetry of a tensor, relative to its diagonal, that passes for rounding. */
  constexpr double symmetry_tolerance = 1e-12;

  /**
   * Check that a user's tensor is symmetric, and convert it to a Value.
   *
   * @param place The point to name in the error message, or null for a constant.
   */
  template <int dim>
  Value
  symmetric_value(const dealii::Tensor<2, dim> &tensor, const Position *place)
  {
    Value value{{}, true};
    for (unsigned int r = 0; r < dim; ++r)
      for (unsigned int s = 0; s <= r; ++s)
        {
          const double scale = std::abs(tensor[r][r]) + std::abs(tensor[s][s]);
          DOGIP_REQUIRE(!(std::abs(tensor[r][s] - tensor[s][r]) > symmetry_tolerance * scale),
                        "A tensor coefficient is not symmetric",
                        place ? " at " + to_string(*place, dim) : "", ": its entry (", s + 1, ", ",
                        r + 1, ") is ", tensor[s][r], ", but (", r + 1, ", ", s + 1, ") is ",
                        tensor[r][s], '.');
          value.components[symmetric(r, s)] = (tensor[r][s] + tensor[s][r]) / 2;
        }
    return value;
  }
} // namespace DoGIP::internal

#endif

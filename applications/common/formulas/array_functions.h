#ifndef dogip_applications_common_formulas_array_functions_h
#define dogip_applications_common_formulas_array_functions_h

#include <cstddef>

namespace DoGIP::applications
{
  /** The functions that have a SIMD form. */
  enum class ArrayFunction
  {
    sin,
    cos,
    exp
  };

  /** Arrays for apply_to_array() have room for a multiple of this length. */
  constexpr std::size_t array_padding = 8;

  /** Replace each of @p n numbers by the function's value, to a few units in the last place. */
  void
  apply_to_array(ArrayFunction function, double *values, std::size_t n);
} // namespace DoGIP::applications

#endif

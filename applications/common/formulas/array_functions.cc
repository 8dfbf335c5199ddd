#include "common/formulas/array_functions.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "common/formulas/array_functions.cc"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace DoGIP::applications::HWY_NAMESPACE
{
  namespace hn = hwy::HWY_NAMESPACE;

  static void
  apply_in_lanes(const ArrayFunction function, double *values, const std::size_t n)
  {
    // Highway's functions hold for moderate arguments only.
    constexpr double                           largest_argument = 700;
    const hn::CappedTag<double, array_padding> tag;
    for (double *part = values; part < values + n; part += hn::Lanes(tag))
      if (const auto x = hn::LoadU(tag, part);
          hn::Lanes(tag) > 1 &&
          hn::AllTrue(tag, hn::Lt(hn::Abs(x), hn::Set(tag, largest_argument))))
        hn::StoreU(function == ArrayFunction::sin ? hn::Sin(tag, x) :
                   function == ArrayFunction::cos ? hn::Cos(tag, x) :
                                                    hn::Exp(tag, x),
                   tag, part);
      else
        std::transform(part, part + hn::Lanes(tag), part, [&](const double value) {
          return function == ArrayFunction::sin ? std::sin(value) :
                 function == ArrayFunction::cos ? std::cos(value) :
                                                  std::exp(value);
        });
  }
} // namespace DoGIP::applications::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace DoGIP::applications
{
  HWY_EXPORT(apply_in_lanes);

  void
  apply_to_array(const ArrayFunction function, double *values, const std::size_t n)
  {
    HWY_DYNAMIC_DISPATCH(apply_in_lanes)(function, values, n);
  }
} // namespace DoGIP::applications
#endif

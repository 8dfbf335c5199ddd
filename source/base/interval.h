#ifndef dogip_internal_base_interval_h
#define dogip_internal_base_interval_h

#include <algorithm>
#include <cmath>

namespace DoGIP::internal
{
  /** The least and the greatest of some values. Without any, its length is negative. */
  struct Interval
  {
    double
    length() const
    {
      return highest - lowest;
    }

    double
    magnitude() const
    {
      return std::max({highest, -lowest, 0.});
    }

    void
    include(const double value)
    {
      lowest  = std::min(lowest, value);
      highest = std::max(highest, value);
    }

    /** The smallest interval that contains this one and another. */
    Interval
    joined_with(const Interval &other) const
    {
      return {std::min(lowest, other.lowest), std::max(highest, other.highest)};
    }

    double lowest = HUGE_VAL, highest = -HUGE_VAL;
  };

  /** The interval of value(item) for the items from @p first to before @p last. */
  template <typename Iterator, typename Function>
  Interval
  interval_of(Iterator first, const Iterator last, const Function &value)
  {
    Interval range;
    for (; first != last; ++first)
      range.include(value(*first));
    return range;
  }
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_geometry_point_lookup_h
#define dogip_internal_geometry_point_lookup_h

#include <map>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** Items at points in space, which can be found again from a point nearby. */
  template <typename Item>
  class PointLookup
  {
  public:
    void
    insert(const Position &point, const Item &item)
    {
      entries.emplace(dot(point, skew), std::pair(point, item));
    }

    /** An item within @p tolerance of the point, or null. */
    const Item *
    find(const Position &point, const double tolerance) const
    {
      const double key = dot(point, skew), reach = 2 * norm(skew) * tolerance;
      for (auto entry = entries.lower_bound(key - reach);
           entry != entries.end() && entry->first <= key + reach; ++entry)
        if (distance(entry->second.first, point) <= tolerance)
          return &entry->second.second;
      return nullptr;
    }

  private:
    /** Points are sorted along a direction that no regular grid has, so that few keys are close. */
    static constexpr Position skew = {1, 0.7548776662, 0.5698402910};

    std::multimap<double, std::pair<Position, Item>> entries;
  };
} // namespace DoGIP::internal

#endif

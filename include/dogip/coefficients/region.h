#ifndef dogip_coefficients_region_h
#define dogip_coefficients_region_h

#include <dogip/coefficients/coefficient.h>

namespace DoGIP
{
  /**
   * The set where a level set is negative, or a union or an intersection of such sets. A box is
   * best given as the intersection of its half-spaces, since smooth level sets integrate fastest.
   */
  template <int dim>
  struct Region
  {
    /** Whether neither a level set nor parts are given. */
    bool
    empty() const
    {
      return level_set.empty() && parts.empty();
    }

    /** The coefficient that is @p inside in the region and @p outside elsewhere. See
     * Coefficient::from_level_set(). */
    Coefficient<dim>
    select(const Coefficient<dim> &inside, const Coefficient<dim> &outside) const
    {
      if (parts.empty())
        return Coefficient<dim>::from_level_set(level_set, inside, outside);
      Coefficient<dim> rest = is_union ? outside : inside;
      for (auto part = parts.rbegin(); part != parts.rend(); ++part)
        rest = is_union ? part->select(inside, rest) : part->select(rest, outside);
      return rest;
    }

    /** The level set, if there are no parts. */
    Coefficient<dim> level_set = {};

    /** The regions that this one is made of. */
    std::vector<Region> parts = {};

    /** Whether the region is the union of the parts, rather than their intersection. */
    bool is_union = false;
  };
} // namespace DoGIP

#endif

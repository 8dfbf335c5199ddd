#ifndef dogip_applications_homogenize_refinement_h
#define dogip_applications_homogenize_refinement_h

#include "homogenize/unit_cell.h"

namespace DoGIP::applications
{
  /**
   * Collective. Call compute_bounds() on ever finer spaces, until the gap between the bounds is at
   * most UnitCell::gap, or the next space would exceed the memory. The result has the best bounds
   * of all these spaces.
   */
  nlohmann::ordered_json
  refine_to_gap(UnitCell cell, const std::optional<Image> &image);
} // namespace DoGIP::applications

#endif

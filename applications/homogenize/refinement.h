#ifndef dogip_applications_homogenize_refinement_h
#define dogip_applications_homogenize_refinement_h

#include "homogenize/unit_cell.h"

namespace DoGIP::applications
{
  /**
   * Collective. compute_bounds() on ever finer spaces, until the gap is below the cell's, or the
   * next space would exceed the memory. The result has the best bounds of all of them.
   */
  nlohmann::ordered_json
  refine_to_gap(UnitCell cell, const std::optional<Image> &image);
} // namespace DoGIP::applications

#endif

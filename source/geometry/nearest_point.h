#ifndef dogip_internal_geometry_nearest_point_h
#define dogip_internal_geometry_nearest_point_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** The point of a cell that is nearest to @p target. On a curved cell it may be only locally so.
   */
  Barycentric
  nearest_point(const Cell &cell, const Position &target);
} // namespace DoGIP::internal

#endif

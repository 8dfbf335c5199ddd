#ifndef dogip_internal_fitting_cutting_h
#define dogip_internal_fitting_cutting_h

#include "fitting/editable_mesh.h"
#include "fitting/level_set.h"

namespace DoGIP::internal
{
  /**
   * Put vertices wherever the interface crosses edges: move those that are near onto it, and split
   * the edges that remain.
   *
   * @return For each vertex -1 inside, 1 outside, and 0 on the interface.
   */
  std::vector<int>
  cut_along(const LevelSet &level_set, EditableMesh &editor);
} // namespace DoGIP::internal

#endif

#ifndef dogip_internal_fitting_fit_h
#define dogip_internal_fitting_fit_h

#include "mesh/simplex_mesh.h"
#include <functional>
#include <set>

namespace DoGIP::internal
{
  /** The level set and the FitOptions, in a form that does not depend on the dimension. */
  struct FitRequest
  {
    std::function<double(const Position &)> level_set;
    std::set<unsigned int>                  periodic_axes;
    bool                                    is_curved, has_conditions;
  };

  /**
   * Make a mesh follow the zeros of a level set. This sets the side of each cell, adds the group
   * "interface" and fills in the report. doc/method.md, "Fitting", describes the steps.
   */
  void
  fit_mesh(const FitRequest &request, SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif

#ifndef dogip_applications_elasticity_body_h
#define dogip_applications_elasticity_body_h

#include "common/options/material_settings.h"
#include "common/options/mesh_problem.h"

namespace DoGIP::applications
{
  /** An elastic body with its supports and loads, as the options of dogip-elasticity describe it.
   */
  struct Body : MeshProblem
  {
    MaterialSettings         material;
    std::vector<std::string> force, displacement, traction, pressure;
  };

  /** Solve for its displacement, write its output, and return the figures under their JSON keys.
   * Collective. */
  nlohmann::ordered_json
  solve(const Body &body);
} // namespace DoGIP::applications

#endif

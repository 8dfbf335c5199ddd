#ifndef dogip_applications_solve_problem_h
#define dogip_applications_solve_problem_h

#include "common/options/mesh_problem.h"

namespace DoGIP::applications
{
  /** A boundary value problem, as the options of dogip-solve describe it. */
  struct Problem : MeshProblem
  {
    std::vector<std::string> diffusion, reaction, source, dirichlet, neumann, robin;
  };

  /** Solve it, write its output, and return the figures under their JSON keys. Collective. */
  nlohmann::ordered_json
  solve(const Problem &problem);
} // namespace DoGIP::applications

#endif

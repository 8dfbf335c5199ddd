#ifndef dogip_applications_solve_problem_h
#define dogip_applications_solve_problem_h

#include "common/fit_settings.h"
#include <nlohmann/json.hpp>

#include "common/solver_settings.h"

namespace DoGIP::applications
{
  /** A boundary value problem, as the options of dogip-solve describe it. */
  struct Problem
  {
    std::string              mesh, image, output;
    unsigned int             degree = 2;
    std::vector<std::string> diffusion, reaction, source, dirichlet, neumann;
    SolverSettings           settings;
    FitSettings              interface;
  };

  /** Solve it, write its output, and return the figures under their JSON keys. Collective. */
  nlohmann::ordered_json
  solve(const Problem &problem);
} // namespace DoGIP::applications

#endif

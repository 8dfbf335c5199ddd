#ifndef dogip_internal_problems_density_h
#define dogip_internal_problems_density_h

#include <dogip/problems/elastic_problem.h>

#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "coefficients/material.h"
#include "operators/holes.h"
#include "problems/groups.h"

namespace DoGIP::internal
{
  /** The density of a body, which is zero in its holes. Wherever else it is missing or negative,
   * evaluating it fails. */
  template <int dim>
  FieldPointer
  density_of(const ElasticProblem<dim> &problem, const Mesh<dim> &mesh, const Holes &holes)
  {
    const CellGroups<dim> groups(mesh, problem.inside, claims_of(problem.density));
    const FieldPointer    given =
      CoefficientAccess::field(groups.combine(values_of(problem.density), NAN));
    return combine_scalars(holes.empty() ? make_constant_field(1) : holes.material, given,
                           [name = problem.density.name, missing = groups.unclaimed()](
                             const double material, const double density) {
                             if (material != 0 && std::isnan(density) && !missing.empty())
                               fail(name, " has no value for ", missing, '.');
                             if (material != 0 && !(density >= 0 && std::isfinite(density)))
                               fail(name, " must be finite and not negative, but is ", density,
                                    '.');
                             return material != 0 ? density : 0;
                           });
  }
} // namespace DoGIP::internal

#endif

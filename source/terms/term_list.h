#ifndef dogip_internal_terms_term_list_h
#define dogip_internal_terms_term_list_h

#include <dogip/operators/elastic_operator.h>

#include "base/collective.h"
#include "coefficients/coefficient_access.h"
#include "terms/diffusion.h"
#include "terms/elastic_mass.h"
#include "terms/elastic_stiffness.h"
#include "terms/reaction.h"

// The terms that the public coefficients stand for, one to a line.

namespace DoGIP::internal
{
  template <int dim>
  Terms
  terms_of(const Coefficients<dim> &coefficients)
  {
    Terms terms;
    terms.add<DiffusionTerm>(CoefficientAccess::field_or_null(coefficients.diffusion));
    terms.add<ReactionTerm>(CoefficientAccess::field_or_null(coefficients.reaction));
    terms.transfer = fields_of(coefficients.transfer);
    return terms;
  }

  template <int dim>
  Stiffness
  stiffness_of(const ElasticMaterial<dim> &material)
  {
    std::optional<Stiffness> stiffness;
    locally([&] {
      stiffness.emplace(CoefficientAccess::field(material.young),
                        CoefficientAccess::field(material.poisson),
                        dim == 2 && material.plane == Plane::stress,
                        CoefficientAccess::field_or_null(material.stiffness));
    });
    return *stiffness;
  }

  template <int dim>
  Terms
  terms_of(const ElasticMaterial<dim> &material)
  {
    const Stiffness stiffness = stiffness_of(material);
    Terms           terms{{std::make_shared<ElasticStiffnessTerm>(stiffness)}};
    terms.add<ElasticMassTerm>(CoefficientAccess::field_or_null(material.mass), stiffness.size);
    terms.thermal_strain = CoefficientAccess::field_or_null(material.thermal_strain);
    DOGIP_REQUIRE(!terms.thermal_strain || !terms.thermal_strain->is_tensor,
                  "The thermal strain must be a scalar.");
    return terms;
  }
} // namespace DoGIP::internal

#endif

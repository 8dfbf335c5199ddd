#ifndef dogip_internal_terms_elastic_mass_h
#define dogip_internal_terms_elastic_mass_h

#include "coefficients/material.h"
#include "terms/reaction.h"

namespace DoGIP::internal
{
  /** The term ∫ m u·v of an elastic body. The holes of the stiffness have no mass. */
  class ElasticMassTerm : public ReactionTerm
  {
  public:
    ElasticMassTerm(const FieldPointer &mass, const FieldPointer &stiffness)
      : ReactionTerm(restrict_to(material_of({stiffness}), mass), "mass coefficient")
    {}
  };
} // namespace DoGIP::internal

#endif

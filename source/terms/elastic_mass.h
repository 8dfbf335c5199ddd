#ifndef dogip_internal_terms_elastic_mass_h
#define dogip_internal_terms_elastic_mass_h

#include "coefficients/material.h"
#include "terms/term.h"

namespace DoGIP::internal
{
  /** The term ∫ m u·v of an elastic body. The holes of the stiffness have no mass. */
  class ElasticMassTerm : public ScalarTerm
  {
  public:
    ElasticMassTerm(const FieldPointer &mass, const FieldPointer &stiffness)
      : ScalarTerm({"mass coefficient"},
                   restrict_to(material_of({stiffness}), mass),
                   {Operand::values},
                   NullModes::none)
    {}

    Components
    flux(const Cell & /*cell*/,
         const Position & /*point*/,
         const Gradient & /*gradient*/) const override
    {
      return {};
    }
  };
} // namespace DoGIP::internal

#endif

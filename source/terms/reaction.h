#ifndef dogip_internal_terms_reaction_h
#define dogip_internal_terms_reaction_h

#include "terms/term.h"

namespace DoGIP::internal
{
  /** The term ∫ c u v. */
  class ReactionTerm : public ScalarTerm
  {
  public:
    explicit ReactionTerm(const FieldPointer &reaction, const char *name = "reaction coefficient")
      : ScalarTerm({name}, reaction, {Operand::values}, NullModes::none)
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

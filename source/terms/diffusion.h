#ifndef dogip_internal_terms_diffusion_h
#define dogip_internal_terms_diffusion_h

#include "terms/term.h"

namespace DoGIP::internal
{
  /** The term ∫ M∇u·∇v, with a scalar or a tensor M. */
  class DiffusionTerm : public ScalarTerm
  {
  public:
    explicit DiffusionTerm(const FieldPointer &diffusion)
      : ScalarTerm({"diffusion coefficient", Integrand::Kind::of_gradients},
                   diffusion,
                   {Operand::gradients},
                   NullModes::constants)
    {}

    Components
    flux(const Cell &cell, const Position &point, const Gradient &gradient) const override
    {
      const Components tensor = coefficient->value(cell, point).components;
      Components       result{};
      for (unsigned int a = 0; a < cell.dim; ++a)
        for (unsigned int b = 0; b < cell.dim; ++b)
          result[a] -= tensor[symmetric(a, b)] * gradient[0][b];
      return result;
    }
  };
} // namespace DoGIP::internal

#endif

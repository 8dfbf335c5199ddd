#ifndef dogip_applications_common_formulas_formula_coefficients_h
#define dogip_applications_common_formulas_formula_coefficients_h

#include <dogip/coefficients/coefficient.h>

#include "common/formulas/formula_features.h"

// Coefficients that tell the integration what the text of a formula shows.

namespace DoGIP::applications
{
  /** @p inside where a shape's level set is negative, and @p outside elsewhere. Calls that share
   * the @p level_sets give coefficients whose interfaces are known to coincide. */
  template <int dim>
  Coefficient<dim>
  from_shape(const Shape                             &shape,
             const Coefficient<dim>                  &inside,
             const Coefficient<dim>                  &outside,
             std::map<std::string, Coefficient<dim>> &level_sets);

  /** The same @p function, cut into its smooth pieces within @p box. */
  template <int dim>
  Coefficient<dim>
  with_features(Coefficient<dim>                function,
                const FormulaFeatures          &features,
                const dealii::BoundingBox<dim> &box);
} // namespace DoGIP::applications

#endif

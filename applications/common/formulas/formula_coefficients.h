#ifndef dogip_applications_common_formulas_formula_coefficients_h
#define dogip_applications_common_formulas_formula_coefficients_h

#include <dogip/coefficients/region.h>

#include "common/formulas/formula_features.h"

// Coefficients that tell the integration what the text of a formula shows.

namespace DoGIP::applications
{
  /** The region of a shape. Parts with the same formula share one of the @p level_sets, and so are
   * known to coincide. */
  template <int dim>
  Region<dim>
  region_of(const Shape &shape, std::map<std::string, Coefficient<dim>> &level_sets);

  /** Cut a @p function into its smooth pieces within @p box, and tell it of its peaks. */
  template <int dim>
  Coefficient<dim>
  with_features(Coefficient<dim>                function,
                const FormulaFeatures          &features,
                const dealii::BoundingBox<dim> &box);
} // namespace DoGIP::applications

#endif

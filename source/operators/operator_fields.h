#ifndef dogip_internal_operators_operator_fields_h
#define dogip_internal_operators_operator_fields_h

#include "coefficients/stiffness.h"

namespace DoGIP::internal
{
  /** The coefficients of an operator. Those that are null or empty are absent. */
  struct OperatorFields
  {
    FieldPointer diffusion = {}, reaction = {};
    /** H of the Robin conditions. */
    FieldsById transfer = {};
    /** It excludes the others. */
    std::optional<Stiffness> stiffness = {};
  };
} // namespace DoGIP::internal

#endif

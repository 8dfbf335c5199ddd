#ifndef dogip_internal_operators_operator_fields_h
#define dogip_internal_operators_operator_fields_h

#include "coefficients/stiffness.h"

namespace DoGIP::internal
{
  /** The operator ∫ N curl u · curl v + s div u div v for a vector potential in 3D. */
  struct CurlFields
  {
    /** N, a scalar or a tensor. */
    FieldPointer resistivity;
    /** s > 0. It makes the potential unique. */
    double gauge;
  };

  /** The coefficients of an operator. Those that are null or empty are absent. */
  struct OperatorFields
  {
    FieldPointer diffusion = {}, reaction = {};
    /** H of the Robin conditions. */
    FieldsById transfer = {};
    /** Each of these excludes the others. */
    std::optional<Stiffness>  stiffness = {};
    std::optional<CurlFields> curls     = {};
  };
} // namespace DoGIP::internal

#endif

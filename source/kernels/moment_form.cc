// The kernels of the moment form take minutes to compile. So the build compiles this file once for
// each dimension and number type.

#include <algorithm>
#include <cstring>

#include "kernels/cell_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/moment_form.cc"
#include <hwy/foreach_target.h>

#include "kernels/elastic_form-inl.h"

HWY_BEFORE_NAMESPACE();
namespace DoGIP::internal::HWY_NAMESPACE
{
  template <unsigned int dim, typename Number, unsigned int candidate = 1>
  OperandKernels<Number>
  kernels_of_degree(const unsigned int degree, const Operand operand)
  {
    if constexpr (candidate < max_degree(dim))
      if (degree > candidate)
        return kernels_of_degree<dim, Number, candidate + 1>(degree, operand);
    return ElasticForm<dim, candidate, Number>::kernels(operand);
  }

  template <unsigned int dim, typename Number>
  OperandKernels<Number>
  moment_kernels(const unsigned int degree, const Operand operand)
  {
    return kernels_of_degree<dim, Number>(degree, operand);
  }

  template OperandKernels<DOGIP_KERNEL_NUMBER>
  moment_kernels<DOGIP_KERNEL_DIM, DOGIP_KERNEL_NUMBER>(unsigned int, Operand);
} // namespace DoGIP::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

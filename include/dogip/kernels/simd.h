#ifndef dogip_kernels_simd_h
#define dogip_kernels_simd_h

#include <string>

namespace DoGIP
{
  /** The instruction set that the kernels use on this machine, such as "AVX-512" or "NEON". */
  std::string
  simd_instruction_set();
} // namespace DoGIP

#endif

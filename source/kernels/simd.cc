#include <dogip/kernels/simd.h>

#include <hwy/highway.h>

#include <cstdint>

namespace DoGIP
{
  std::string
  simd_instruction_set()
  {
    // Highway gives the better targets the lower bits.
    const std::int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
    const std::string  name   = hwy::TargetName(usable & -usable);
    return name.rfind("AVX3", 0) == 0 ? "AVX-512" : name;
  }
} // namespace DoGIP

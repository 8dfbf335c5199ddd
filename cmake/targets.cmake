# The settings that all of the project's own targets share.
function(dogip_configure_target target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 17
    CXX_EXTENSIONS OFF
    POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${DOGIP_UNITY_BUILD}
    UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-psabi
    # In a unity build GCC takes every source file for a header.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
    $<$<BOOL:${DOGIP_WARNINGS_AS_ERRORS}>:-Werror>
    # Exceptions name their source file, which should not reveal where the checkout was.
    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=
    # -O3 doubles the compile time of deal.II's headers, and gains only what these two flags do.
    $<$<CONFIG:Release>:-O2 -ftree-vectorize $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>>)
endfunction()

# Registers of unknown size cannot stand in arrays, so ARM uses NEON. The SSE targets would add
# minutes of compile time for processors from before 2013, which get the scalar code.
set(DOGIP_SIMD_TARGETS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

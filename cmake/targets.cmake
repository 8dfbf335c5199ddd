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
    # A switch over the kernels' operands must name all of them.
    -Werror=switch
    # In a unity build GCC takes every source file for a header.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
    $<$<BOOL:${DOGIP_WARNINGS_AS_ERRORS}>:-Werror>
    # Exceptions name their source file, which should not reveal where the checkout was.
    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=
    # -O3 doubles the compile time of deal.II's headers, and gains only what these two flags do.
    $<$<CONFIG:Release>:-O2 -ftree-vectorize $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>>)
endfunction()

# The instruction sets for which Highway compiles the kernels. Each costs compile time, so processors
# from before 2013 get the scalar code, and SVE, whose registers cannot stand in arrays, gets NEON.
set(simd_targets HWY_AVX3 HWY_AVX2 HWY_NEON HWY_SCALAR)
if(hwy_VERSION VERSION_GREATER_EQUAL 1.0.4)
  list(APPEND simd_targets HWY_NEON_WITHOUT_AES)
endif()
list(JOIN simd_targets | simd_targets)
# Highway would replace the scalar code by emulated registers, which take very long to compile.
set(DOGIP_SIMD_TARGETS "HWY_DISABLED_TARGETS=(~(${simd_targets}))" HWY_BROKEN_EMU128=1)

# Highway includes a kernel's file once per instruction set, which a unity build cannot do. Without
# optimisation the kernels would be too slow even to debug a program with.
function(dogip_add_kernels name)
  add_library(${name} OBJECT ${ARGN})
  dogip_configure_target(${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(${name} PRIVATE -O2 -g0 -fno-tree-vectorize
    # The tables of the highest degrees take more steps than Clang allows by default.
    $<$<CXX_COMPILER_ID:Clang,AppleClang>:-fconstexpr-steps=100000000>)
  target_link_libraries(${name} PRIVATE dogip_internal)
  target_sources(dogip PRIVATE $<TARGET_OBJECTS:${name}>)
endfunction()

foreach(number double float)
  dogip_add_kernels(dogip_loop_${number} cell_kernels.cc)
  target_compile_definitions(dogip_loop_${number} PRIVATE DOGIP_KERNEL_NUMBER=${number})
  foreach(dim 3 2)
    set(name dogip_kernels_${dim}d_${number})
    dogip_add_kernels(${name} moment_form.cc)
    target_compile_definitions(${name} PRIVATE DOGIP_KERNEL_NUMBER=${number} DOGIP_KERNEL_DIM=${dim})
    if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
      # With a check at each access, this file does not compile in ten minutes.
      target_compile_options(${name} PRIVATE -fno-sanitize=all)
    endif()
  endforeach()
endforeach()
dogip_add_kernels(dogip_kernels moment_kernels.cc plain_kernel.cc reference_tables.cc simd.cc)

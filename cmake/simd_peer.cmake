# Debian builds deal.II without SIMD, which makes MatrixFree several times slower than its users
# know it. For a fair peer, dogip-bench compiles MatrixFree again from the installed headers, with
# a config.h for the build machine's width. Code from two such configurations must never be merged
# by the linker, so that copy is a module that exports a single symbol.
function(dogip_add_simd_peer program)
  find_file(DOGIP_DEAL_II_CONFIG deal.II/base/config.h NO_DEFAULT_PATH
    HINTS ${DEAL_II_PATH}/${DEAL_II_INCLUDE_RELDIR} ${DEAL_II_INCLUDE_DIRS})
  if(NOT DOGIP_DEAL_II_CONFIG OR CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR
     NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    return()
  endif()

  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -march=native -dM -E -x c++ /dev/null
    OUTPUT_VARIABLE native)
  # An -march would be undone by deal.II's own, which comes later on the command line.
  if(native MATCHES "__AVX512VL__")
    set(bits 512)
    set(feature avx512vl)
    set(flags -mavx512f -mavx512vl -mavx512bw -mavx512cd -mavx512dq -mfma -mbmi -mbmi2)
  elseif(native MATCHES "__AVX2__")
    set(bits 256)
    set(feature avx2)
    set(flags -mavx2 -mfma -mbmi -mbmi2)
  else()
    return()
  endif()

  file(READ ${DOGIP_DEAL_II_CONFIG} config)
  set(width_macro "define DEAL_II_VECTORIZATION_WIDTH_IN_BITS")
  if(NOT config MATCHES "${width_macro} ([0-9]+)" OR CMAKE_MATCH_1 GREATER_EQUAL bits)
    return()
  endif()

  set(directory ${CMAKE_CURRENT_BINARY_DIR}/simd_peer)
  string(REGEX REPLACE "${width_macro} [0-9]+" "${width_macro} ${bits}" config "${config}")
  file(GENERATE OUTPUT ${directory}/deal.II/base/config.h CONTENT "${config}")
  file(GENERATE OUTPUT ${directory}/exports CONTENT "{ global: dogip_wide_peer; local: *; };\n")

  add_library(dogip_simd_peer MODULE)
  foreach(dim 3 2)
    set(part dogip_simd_peer_${dim}d)
    add_library(${part} OBJECT ${ARGN})
    dogip_configure_target(${part})
    set_target_properties(${part} PROPERTIES UNITY_BUILD OFF)
    target_include_directories(${part} SYSTEM BEFORE PRIVATE ${directory})
    target_include_directories(${part} PRIVATE . ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/source)
    target_compile_definitions(${part} PRIVATE DOGIP_WIDE_PEER=${dim} DOGIP_PEER_SYMBOL=dogip_wide_peer)
    target_compile_options(${part} PRIVATE ${flags}
      # GCC 12 mistakes the deliberately undefined registers in its own intrinsics for errors.
      $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>
      # GCC lets its garbage grow as large as its data, which would take these files beyond 2 GB.
      $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-expand=20>)
    target_link_libraries(${part} PRIVATE DoGIP::deal.II)
    target_link_libraries(dogip_simd_peer PRIVATE ${part})
  endforeach()
  set(module_directory ${CMAKE_INSTALL_LIBDIR}/dogip)
  set_target_properties(dogip_simd_peer PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${module_directory})
  target_link_libraries(dogip_simd_peer PRIVATE DoGIP::deal.II)
  target_link_options(dogip_simd_peer PRIVATE LINKER:--version-script=${directory}/exports)
  install(TARGETS dogip_simd_peer DESTINATION ${module_directory})

  add_dependencies(${program} dogip_simd_peer)
  target_compile_definitions(${program} PRIVATE DOGIP_WIDE_PEER_FEATURE="${feature}"
    DOGIP_WIDE_PEER_FILE="../${module_directory}/$<TARGET_FILE_NAME:dogip_simd_peer>")
endfunction()

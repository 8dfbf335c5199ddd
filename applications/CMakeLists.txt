find_package(CLI11 2.0 QUIET)
find_package(nlohmann_json 3.9 QUIET)
find_library(DOGIP_MUPARSER muparser)
if(NOT CLI11_FOUND OR NOT nlohmann_json_FOUND OR NOT DOGIP_MUPARSER)
  message(FATAL_ERROR "The programs need CLI11, nlohmann/json and muParser (on Debian: libcli11-dev, "
    "nlohmann-json3-dev and libmuparser-dev). For the library alone, pass -DDOGIP_BUILD_APPLICATIONS=OFF.")
endif()

# What the programs share. A folder may include only those before it.
add_library(dogip_common STATIC)
foreach(folder console formulas reports options)
  file(GLOB sources CONFIGURE_DEPENDS common/${folder}/*.cc)
  target_sources(dogip_common PRIVATE ${sources})
endforeach()
dogip_configure_target(dogip_common)
target_include_directories(dogip_common PUBLIC .)
target_compile_definitions(dogip_common PRIVATE DOGIP_VERSION="${PROJECT_VERSION}")
target_link_libraries(dogip_common PUBLIC DoGIP::dogip nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 ${DOGIP_MUPARSER} hwy::hwy ${CMAKE_DL_LIBS})
# Highway includes this file once per instruction set.
set_source_files_properties(common/formulas/array_functions.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS "${DOGIP_SIMD_TARGETS}")

# The tutorial is a project of its own. This target only shows its files to the linter.
add_library(dogip_tutorial OBJECT EXCLUDE_FROM_ALL
  tutorial/adaptive.cc tutorial/beam.cc tutorial/heat.cc tutorial/inclusion.cc tutorial/newton.cc
  tutorial/poisson.cc tutorial/topology.cc
  ../tests/packaging/manual.cc)
target_link_libraries(dogip_tutorial PRIVATE DoGIP::dogip)
dogip_configure_target(dogip_tutorial)
set_target_properties(dogip_tutorial PROPERTIES UNITY_BUILD OFF)

function(dogip_add_program name)
  add_executable(${name} ${ARGN})
  dogip_configure_target(${name})
  target_link_libraries(${name} PRIVATE dogip_common)
  install(TARGETS ${name})
endfunction()

dogip_add_program(dogip-solve solve/main.cc)
dogip_add_program(dogip-elasticity elasticity/main.cc)
dogip_add_program(dogip-homogenize
  homogenize/main.cc homogenize/refinement.cc homogenize/summary.cc homogenize/unit_cell.cc)
set(peer_sources bench/matrix_free_multigrid.cc bench/matrix_free_peer.cc)
dogip_add_program(dogip-bench
  bench/benchmark.cc
  bench/machine_probes.cc
  bench/main.cc
  bench/many_solves.cc
  ${peer_sources}
  bench/methods.cc
  bench/paper_tables.cc
  bench/solves.cc
  bench/timing.cc)
target_compile_definitions(dogip-bench PRIVATE DOGIP_PEER_SYMBOL=dogip_installed_peer)
# The benchmark alone looks inside the library, for its probes of the machine.
target_link_libraries(dogip-bench PRIVATE dogip_internal ${CMAKE_DL_LIBS})
set_source_files_properties(bench/machine_probes.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The peers get the optimisation that deal.II gives its users' programs.
set_source_files_properties(${peer_sources} PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -funroll-loops)
include(${PROJECT_SOURCE_DIR}/cmake/simd_peer.cmake)
dogip_add_simd_peer(dogip-bench ${peer_sources})

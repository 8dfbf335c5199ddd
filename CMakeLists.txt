cmake_minimum_required(VERSION 3.21)
project(DoGIP VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Matrix-free high-order operators on simplices for deal.II")

option(DOGIP_BUILD_APPLICATIONS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(DOGIP_BUILD_TESTS "Build the tests, if GoogleTest is there" ${PROJECT_IS_TOP_LEVEL})
option(DOGIP_UNITY_BUILD "Compile several files at once, to parse deal.II less often" ON)
option(DOGIP_WARNINGS_AS_ERRORS "Treat the compiler's warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, or Debug for deal.II's debug library" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  find_program(DOGIP_CCACHE ccache)
  if(DOGIP_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${DOGIP_CCACHE})
  endif()
endif()

include(GNUInstallDirs)
include(cmake/DoGIPDealII.cmake)
include(cmake/targets.cmake)

add_subdirectory(source)
if(DOGIP_BUILD_APPLICATIONS)
  add_subdirectory(applications)
endif()

cmake_minimum_required(VERSION 3.21)
project(DoGIP VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Matrix-free high-order operators on simplices for deal.II")

option(DOGIP_BUILD_APPLICATIONS "Build the programs" ${PROJECT_IS_TOP_LEVEL})
option(DOGIP_BUILD_TESTS "Build the tests, if GoogleTest is there" ${PROJECT_IS_TOP_LEVEL})
option(DOGIP_UNITY_BUILD "Compile several files at once, to parse deal.II less often" ON)
option(DOGIP_WARNINGS_AS_ERRORS "Treat the compiler's warnings as errors" OFF)
set(DOGIP_TRILINOS_BACK_END "" CACHE STRING
  "Epetra (with ML) or Tpetra (with MueLu). If empty, the first of these that Trilinos has")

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
  # The GNU linker takes most of a minute for a program with deal.II's libraries.
  include(CheckLinkerFlag)
  check_linker_flag(CXX -fuse-ld=mold DOGIP_USE_MOLD)
  if(DOGIP_USE_MOLD)
    add_link_options(-fuse-ld=mold)
  endif()
endif()

include(GNUInstallDirs)
include(cmake/DoGIPDealII.cmake)
include(cmake/DoGIPFactors.cmake)

find_package(hwy 1.0 QUIET)
# Eigen 5 refuses a request for an older major version.
find_package(Eigen3 QUIET NO_MODULE)
find_package(ZLIB QUIET)
find_package(TIFF QUIET)
find_package(PNG QUIET)
if(NOT hwy_FOUND OR NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.3 OR NOT ZLIB_FOUND)
  message(FATAL_ERROR
    "DoGIP needs Highway 1.0, Eigen 3.3 and zlib, or later versions (on Debian: "
    "libhwy-dev, libeigen3-dev and zlib1g-dev).")
endif()
include(cmake/targets.cmake)

# Ninja compiles in this order. The library ends with small files, which keep all cores busy to the end.
if(DOGIP_BUILD_APPLICATIONS)
  add_subdirectory(applications)
endif()
add_subdirectory(source)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/doxygen.cmake)
endif()
include(cmake/install.cmake)
if(DOGIP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

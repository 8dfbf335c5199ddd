# Finds deal.II and wraps it in the target DoGIP::deal.II, which picks deal.II's debug library in a
# Debug build and the optimised one otherwise. The installed package includes this file too, so
# that DoGIP always links to the same deal.II library as the program that uses it.

if(NOT DEAL_II_VERSION)
  find_package(deal.II 9.4 QUIET HINTS ${deal.II_DIR} ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
  if(NOT deal.II_FOUND)
    message(FATAL_ERROR "DoGIP needs deal.II 9.4 or later, and found none. Install it (on Debian: "
      "libdeal.ii-dev), or pass -DDEAL_II_DIR=/path/to/deal.II.")
  endif()
endif()

foreach(dogip_feature MPI TRILINOS)
  if(NOT DEAL_II_WITH_${dogip_feature})
    message(FATAL_ERROR "DoGIP needs a deal.II with MPI and Trilinos, but the one in ${DEAL_II_PATH} "
      "was configured with DEAL_II_WITH_${dogip_feature}=OFF.")
  endif()
endforeach()

if(TARGET DoGIP::deal.II)
  return()
endif()

if(NOT TARGET ${DEAL_II_TARGET_RELEASE} AND NOT TARGET ${DEAL_II_TARGET_DEBUG})
  include(${DEAL_II_TARGET_CONFIG})
endif()
add_library(DoGIP::deal.II INTERFACE IMPORTED GLOBAL)

foreach(dogip_flavour ${DEAL_II_BUILD_TYPES})
  if(NOT DEAL_II_BUILD_TYPE STREQUAL "DebugRelease")
    set(dogip_when 1)
  elseif(dogip_flavour STREQUAL "DEBUG")
    set(dogip_when $<CONFIG:Debug>)
  else()
    set(dogip_when $<NOT:$<CONFIG:Debug>>)
  endif()
  target_link_libraries(DoGIP::deal.II INTERFACE $<${dogip_when}:${DEAL_II_TARGET_${dogip_flavour}}>)
  # From 9.5 on, deal.II's targets carry their definitions themselves.
  foreach(dogip_definition ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${dogip_flavour}})
    target_compile_definitions(DoGIP::deal.II INTERFACE $<${dogip_when}:${dogip_definition}>)
  endforeach()
endforeach()
target_include_directories(DoGIP::deal.II INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_features(DoGIP::deal.II INTERFACE cxx_std_17)

# deal.II's headers insist on the instruction set and the threading that it was built with. Its
# other flags are matters of taste.
separate_arguments(dogip_flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS} ${DEAL_II_CXX_FLAGS_RELEASE}")
list(FILTER dogip_flags INCLUDE REGEX "^-(m|fopenmp|pthread)")
target_compile_options(DoGIP::deal.II INTERFACE $<$<COMPILE_LANGUAGE:CXX>:${dogip_flags}>)
list(FILTER dogip_flags INCLUDE REGEX "^-(fopenmp|pthread)")
target_link_options(DoGIP::deal.II INTERFACE ${dogip_flags})

# Trilinos is the one that deal.II was built with, and comes with deal.II's target.
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES DoGIP::deal.II)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

# Each back end that can be built gets a target, so that the linter sees it.
function(dogip_add_back_end name source)
  set(code)
  foreach(header ${ARGN})
    string(APPEND code "#if !__has_include(<${header}>)\n#error\n#endif\n")
  endforeach()
  check_cxx_source_compiles("${code}" DOGIP_HAVE_${name})
  if(DOGIP_HAVE_${name})
    add_library(dogip_${name} OBJECT EXCLUDE_FROM_ALL ${source})
    dogip_configure_target(dogip_${name})
    set_target_properties(dogip_${name} PROPERTIES UNITY_BUILD OFF)
    target_link_libraries(dogip_${name} PRIVATE dogip_internal DoGIP::deal.II)
    # Trilinos 16 warns in each header of Epetra that it is deprecated.
    target_compile_options(dogip_${name} PRIVATE -Wno-cpp)
    set(found ${found} ${name} PARENT_SCOPE)
  endif()
endfunction()

set(found)
dogip_add_back_end(Epetra epetra.cc AnasaziEpetraAdapter.hpp BelosEpetraAdapter.hpp
  ml_MultiLevelPreconditioner.h)
dogip_add_back_end(Tpetra tpetra.cc AnasaziTpetraAdapter.hpp BelosTpetraAdapter.hpp
  MueLu_CreateTpetraPreconditioner.hpp Ifpack2_Chebyshev.hpp)
if(NOT found)
  message(FATAL_ERROR "DoGIP needs a Trilinos with Anasazi and Belos, and with either Epetra and ML, "
    "or Tpetra, MueLu and Ifpack2. The one that deal.II uses has neither set.")
endif()

set(back_end ${DOGIP_TRILINOS_BACK_END})
if(NOT back_end)
  list(GET found 0 back_end)
elseif(NOT back_end IN_LIST found)
  list(JOIN found " and " found)
  message(FATAL_ERROR "DOGIP_TRILINOS_BACK_END is '${back_end}', but this Trilinos offers ${found}.")
endif()
message(STATUS "DoGIP's solver uses ${back_end}.")
target_sources(dogip PRIVATE $<TARGET_OBJECTS:dogip_${back_end}>)

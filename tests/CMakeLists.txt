find_package(GTest QUIET)

find_program(DOGIP_MPIEXEC NAMES mpiexec mpirun)
if(NOT GTest_FOUND OR NOT DOGIP_MPIEXEC)
  message(STATUS "GoogleTest or mpiexec was not found, so the tests are left out.")
  return()
endif()

# Open MPI's settings for containers and small machines. Other MPI libraries ignore them.
set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  PRTE_MCA_mapby=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none)
# The tests start MPI hundreds of times, and would spend most of that on a daemon and on probing networks.
list(APPEND environment OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1
  OMPI_MCA_btl=^ofi,openib,uct,usnic)

# The tests are no part of a plain build, which users wait for: build the target dogip_tests.
add_executable(dogip_tests EXCLUDE_FROM_ALL main.cc)
dogip_configure_target(dogip_tests)
set_target_properties(dogip_tests PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(dogip_tests PRIVATE .)
target_link_libraries(dogip_tests PRIVATE DoGIP::dogip dogip_internal GTest::gtest)
# Optimising the tests themselves costs more time than it saves.
target_compile_options(dogip_tests PRIVATE $<$<CONFIG:Release>:-O1>)

# The folders mirror those of source/. Each is one test for each number of ranks, and the folders of
# one unit are compiled together.
function(dogip_add_tests folder unit)
  cmake_parse_arguments(TESTS "" "" "RANKS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  target_sources(dogip_tests PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  foreach(n ${TESTS_RANKS})
    add_test(NAME ${folder}.${n}_ranks
      COMMAND ${DOGIP_MPIEXEC} -n ${n} $<TARGET_FILE:dogip_tests> --gtest_filter=${folder}_*)
    set_tests_properties(${folder}.${n}_ranks PROPERTIES PROCESSORS ${n} TIMEOUT 3000
      ENVIRONMENT "${environment}" FAIL_REGULAR_EXPRESSION "ML\\*WRN;Running 0 tests")
  endforeach()
endfunction()

dogip_add_tests(kernels kernels RANKS 1)
dogip_add_tests(integration integration RANKS 1)
dogip_add_tests(io elements RANKS 1)
dogip_add_tests(fitting kernels RANKS 1)
dogip_add_tests(fe elements RANKS 1 3)
dogip_add_tests(triangulation elements RANKS 1 3)
dogip_add_tests(dofs operators RANKS 1 3)
dogip_add_tests(operators operators RANKS 1 2 3)
dogip_add_tests(solvers solvers RANKS 1 2 3)
dogip_add_tests(results elements RANKS 1 3)
dogip_add_tests(problems problems RANKS 1 2 3)
add_test(NAME without_mpi COMMAND dogip_tests --gtest_filter=without_mpi*)
set_tests_properties(without_mpi PROPERTIES FAIL_REGULAR_EXPRESSION "SKIPPED;Running 0 tests")

# Other programs write the sample files, so that the readers are tested against more than our own
# understanding of the formats. The first Python on the path need not be the one that has them.
foreach(candidate python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import meshio, PIL, tifffile"
    RESULT_VARIABLE status ERROR_QUIET)
  if(status EQUAL 0 AND NOT python)
    set(python ${candidate})
  endif()
endforeach()
if(NOT python)
  set(complaint "No Python has meshio, Pillow and tifffile, so files and programs cannot be tested.")
  message(STATUS ${complaint})
  add_test(NAME python_is_missing COMMAND ${CMAKE_COMMAND} -E echo ${complaint})
  set_tests_properties(python_is_missing PROPERTIES WILL_FAIL ON)
  return()
endif()

add_test(NAME layout COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_layout.py)

# The parsers need no deal.II, so a copy with sanitizers is cheap.
set(source ${PROJECT_SOURCE_DIR}/source)
file(GLOB_RECURSE parsers CONFIGURE_DEPENDS ${source}/io/*.cc ${source}/mesh/*.cc)
list(FILTER parsers EXCLUDE REGEX "/(image|text)_file.cc$")
add_executable(dogip_fuzz EXCLUDE_FROM_ALL fuzz/fuzz_parsers.cc ${parsers}
  ${source}/geometry/cell.cc ${source}/reference/monomials.cc ${source}/reference/quadrature.cc)
dogip_configure_target(dogip_fuzz)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(dogip_fuzz PRIVATE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS
  # The sanitizers' instrumentation gives GCC false alarms inside the standard library.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_options(dogip_fuzz PRIVATE ${sanitizers})
# Boost is the one that deal.II uses, which may be its bundled copy.
target_include_directories(dogip_fuzz SYSTEM PRIVATE
  $<TARGET_PROPERTY:DoGIP::deal.II,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(dogip_fuzz PRIVATE dogip_internal ZLIB::ZLIB)
foreach(format TIFF PNG)
  if(${format}_FOUND)
    target_compile_definitions(dogip_fuzz PRIVATE DOGIP_WITH_${format})
    target_link_libraries(dogip_fuzz PRIVATE ${format}::${format})
  endif()
endforeach()
add_dependencies(dogip_tests dogip_fuzz)
add_test(NAME fuzz.samples COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/programs/samples.py samples)
add_test(NAME fuzz.parsers COMMAND dogip_fuzz samples 1000 1)
set_tests_properties(fuzz.samples PROPERTIES FIXTURES_SETUP samples)
set_tests_properties(fuzz.parsers PROPERTIES FIXTURES_REQUIRED samples)

add_test(NAME packaging COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/packaging/test_packaging.py)
set_tests_properties(packaging PROPERTIES PROCESSORS 2 TIMEOUT 3000 ENVIRONMENT
  "${environment};DOGIP_BUILD=${PROJECT_BINARY_DIR};DOGIP_FLAGS=${CMAKE_CXX_FLAGS};MPIEXEC=${DOGIP_MPIEXEC}")

if(DOGIP_BUILD_APPLICATIONS)
  file(GLOB scripts CONFIGURE_DEPENDS programs/test_*.py)
  set(DOGIP_EPETRA_BIN "" CACHE PATH "The programs of a build with Epetra, to compare Tpetra with")
  if(DOGIP_EPETRA_BIN)
    list(APPEND scripts ${CMAKE_CURRENT_SOURCE_DIR}/programs/compare_back_ends.py)
    list(APPEND environment DOGIP_EPETRA_BIN=${DOGIP_EPETRA_BIN})
  endif()
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME programs.${name} COMMAND ${python} -B ${script})
    set_tests_properties(programs.${name} PROPERTIES TIMEOUT 3000 ENVIRONMENT
      "${environment};DOGIP_BIN=$<TARGET_FILE_DIR:dogip-solve>;MPIEXEC=${DOGIP_MPIEXEC}")
  endforeach()
endif()

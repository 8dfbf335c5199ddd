add_library(dogip STATIC)
add_library(DoGIP::dogip ALIAS dogip)
target_include_directories(dogip PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(dogip PUBLIC DoGIP::deal.II PRIVATE hwy::hwy ZLIB::ZLIB ${CMAKE_DL_LIBS})
dogip_configure_target(dogip)
set_target_properties(dogip PROPERTIES UNITY_BUILD_MODE GROUP)

# What code that includes the internal headers needs.
add_library(dogip_internal INTERFACE)
target_include_directories(dogip_internal INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(dogip_internal INTERFACE Eigen3::Eigen hwy::hwy)
target_compile_definitions(dogip_internal INTERFACE
  # Eigen aligns its memory according to -march, so a program's own copy must not merge with ours.
  Eigen=DoGIPEigen "${DOGIP_SIMD_TARGETS}")

target_link_libraries(dogip PRIVATE $<BUILD_INTERFACE:dogip_internal>)

# The target dogip_<folder> holds a folder's sources. Parsing deal.II takes longer than most of our
# files, so the folders of one unit are compiled together in a unity build.
function(dogip_add_folder folder unit)
  string(REPLACE / _ name dogip_${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_library(${name} INTERFACE)
  target_sources(${name} INTERFACE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  target_link_libraries(dogip PRIVATE $<BUILD_INTERFACE:${name}>)
endfunction()

# A folder may include only those above it. tests/test_layout.py reads this list, and checks that.
dogip_add_folder(base elements)
dogip_add_folder(reference reference)
add_subdirectory(kernels)
dogip_add_folder(geometry integration)
dogip_add_folder(integration integration)
dogip_add_folder(coefficients elements)
dogip_add_folder(terms operators)
dogip_add_folder(io files)
dogip_add_folder(io/image files)
dogip_add_folder(io/mesh files)
dogip_add_folder(mesh files)
dogip_add_folder(fitting fitting)
dogip_add_folder(refinement fitting)
dogip_add_folder(refinement/cad cad)
dogip_add_folder(fe elements)
dogip_add_folder(triangulation meshes)
dogip_add_folder(dofs operators)
dogip_add_folder(operators operators)
dogip_add_folder(solvers/policy solvers)
dogip_add_folder(solvers/analysis solvers)
add_subdirectory(solvers/trilinos)
dogip_add_folder(solvers/multigrid solvers)
dogip_add_folder(solvers solvers)
dogip_add_folder(results results)
dogip_add_folder(homogenization problems)
dogip_add_folder(problems problems)
dogip_add_folder(estimation estimation)
dogip_add_folder(drivers estimation)

foreach(format TIFF PNG)
  if(${format}_FOUND)
    target_compile_definitions(dogip_io_image INTERFACE DOGIP_WITH_${format})
    target_link_libraries(dogip_io_image INTERFACE ${format}::${format})
    target_link_libraries(dogip PRIVATE ${format}::${format})
  else()
    message(STATUS "The ${format} library was not found, so DoGIP will not read such images.")
  endif()
endforeach()

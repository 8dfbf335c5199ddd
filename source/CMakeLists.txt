add_library(dogip STATIC)
add_library(DoGIP::dogip ALIAS dogip)
target_include_directories(dogip PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(dogip PUBLIC DoGIP::deal.II PRIVATE hwy::hwy ZLIB::ZLIB)

# What code that includes the internal headers needs.
add_library(dogip_internal INTERFACE)
target_include_directories(dogip_internal INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(dogip_internal INTERFACE Eigen3::Eigen hwy::hwy)
target_compile_definitions(dogip_internal INTERFACE
  # Eigen aligns its memory according to -march, so a program's own copy must not merge with ours.
  Eigen=DoGIPEigen
  # Registers of unknown size cannot stand in arrays, so ARM uses NEON. The SSE targets would add
  # minutes of compile time for processors from before 2013, which get the scalar code.
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# A part is one translation unit in a unity build.
function(dogip_add_part name)
  cmake_parse_arguments(PART "" "" "SOURCES;USES" ${ARGN})
  add_library(dogip_${name} OBJECT ${PART_SOURCES})
  dogip_configure_target(dogip_${name})
  target_link_libraries(dogip_${name} PRIVATE dogip_internal ${PART_USES})
  target_sources(dogip PRIVATE $<TARGET_OBJECTS:dogip_${name}>)
endfunction()

foreach(number double float)
  dogip_add_part(kernels_${number} SOURCES kernels/cell_kernels.cc)
  target_compile_definitions(dogip_kernels_${number} PRIVATE DOGIP_KERNEL_NUMBER=${number})
  if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    # With a check at each access, this file does not compile in ten minutes.
    target_compile_options(dogip_kernels_${number} PRIVATE -fno-sanitize=all)
  endif()
endforeach()
dogip_add_part(kernels SOURCES
  kernels/machine_probes.cc
  kernels/moment_kernels.cc
  kernels/reference_tables.cc
  kernels/simd.cc)
# Highway includes a kernel's file once per instruction set, which a unity build cannot do. Without
# optimisation the kernels would be too slow even to debug a program with.
foreach(part kernels kernels_double kernels_float)
  set_target_properties(dogip_${part} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(dogip_${part} PRIVATE -O2 -g0 -fno-tree-vectorize)
endforeach()

dogip_add_part(reference SOURCES
  reference/lagrange_basis.cc
  reference/matrix.cc
  reference/monomials.cc
  reference/quadrature.cc)

dogip_add_part(weights SOURCES
  weights/adaptive_integration.cc
  weights/cell.cc
  weights/cell_weights.cc
  weights/column_integration.cc
  weights/field.cc
  weights/flat_interfaces.cc
  weights/image_field.cc
  weights/integrator.cc
  weights/interpolation_rule.cc
  weights/inverse_field.cc
  weights/level_set_field.cc
  weights/peaked_field.cc
  weights/polytope.cc
  weights/sampled_function.cc
  weights/uniform_blocks.cc)

dogip_add_part(fe USES DoGIP::deal.II SOURCES
  base/collective.cc
  fe/boundary_values.cc
  fe/cell_order.cc
  fe/dof_numbering.cc
  fe/element_basis.cc
  fe/fe_simplex_lagrange.cc
  fe/geometry_sampler.cc
  fe/make_conforming.cc
  fe/periodicity.cc
  fe/quadrature.cc
  weights/coefficient.cc
  weights/image.cc)

dogip_add_part(operators USES DoGIP::deal.II SOURCES
  operators/assembly.cc
  operators/cell_operator.cc
  operators/cell_schedule.cc
  operators/decomposition.cc
  operators/discretization.cc
  operators/dof_layout.cc
  operators/halo.cc
  operators/integrate_cells.cc
  operators/layout_checks.cc
  operators/operator.cc
  operators/read_dof_handler.cc
  operators/weights.cc)

dogip_add_part(solvers USES DoGIP::deal.II SOURCES
  solvers/cell_stiffness.cc
  solvers/coarsening.cc
  solvers/homogenization.cc
  solvers/iteration.cc
  solvers/linear_system.cc
  solvers/multigrid.cc
  solvers/null_space.cc
  solvers/parts.cc
  solvers/preconditioner_ladder.cc
  solvers/scaled_matrix.cc
  solvers/smoother.cc
  solvers/solver.cc
  solvers/solver_state.cc
  solvers/stiff_islands.cc
  solvers/stiff_patches.cc
  solvers/transfer.cc)

dogip_add_part(trilinos USES DoGIP::deal.II SOURCES
  solvers/algebraic_multigrid.cc
  solvers/cluster_solver.cc
  solvers/conjugate_gradients.cc
  solvers/lanczos.cc)

dogip_add_part(formats USES ZLIB::ZLIB SOURCES
  io/abaqus_reader.cc
  io/box_mesh.cc
  io/files.cc
  io/geometry_error.cc
  io/gmsh_reader.cc
  io/image_formats.cc
  io/legacy_vtk_reader.cc
  io/medit_reader.cc
  io/mesh_contacts.cc
  io/mesh_file.cc
  io/mesh_topology.cc
  io/npy_reader.cc
  io/scanner.cc
  io/simplex_mesh.cc
  io/tiff_reader.cc
  io/vtk_grid.cc
  io/vtu_encoding.cc
  io/vtu_reader.cc)
# Boost may be the copy that deal.II bundles.
foreach(part weights formats)
  target_include_directories(dogip_${part} SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS})
endforeach()
if(TIFF_FOUND)
  target_compile_definitions(dogip_formats PRIVATE DOGIP_WITH_TIFF)
  target_link_libraries(dogip_formats PRIVATE TIFF::TIFF)
  target_link_libraries(dogip PRIVATE TIFF::TIFF)
else()
  message(STATUS "libtiff was not found, so DoGIP will read images from .npy files only.")
endif()

dogip_add_part(io USES DoGIP::deal.II SOURCES
  io/image_file.cc
  io/mesh.cc
  io/mesh_distribution.cc
  io/vtu_output.cc)
